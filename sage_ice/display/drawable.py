"""The methods of everything that has a picture."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex

from sage_ice.display.scene import Scene

if TYPE_CHECKING:
    from sage.plot.graphics import Graphics

MAX_EXTENT_SHOWN = 150  # beyond this a picture is illegible on a screen


class Drawable:
    r"""
    A mixin that turns the method ``_scene`` into TikZ, a plot and a picture in Jupyter.

    It must come before ``SageObject`` or ``Element`` among the bases.

    EXAMPLES::

        sage: from sage_ice import *
        sage: print(latex(IwahoriIce(1).vertex_table("R")))
        \begin{tikzpicture}...
        \end{tikzpicture}
    """

    def _scene(self) -> Scene:
        """Return the picture, or raise a ``ValueError`` if it is too large."""
        raise NotImplementedError

    def plot(self, **options: Any) -> Graphics:
        """
        Return the picture as Sage graphics.

        INPUT:

        - ``options`` -- options of :meth:`~sage.plot.graphics.Graphics.show`, such as ``figsize``

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).r_table("RL").plot(figsize=5)
            Graphics object consisting of 1 graphics primitive
        """
        return self._scene().graphics(**options)

    def _latex_(self) -> str:
        """Return the picture as TikZ."""
        latex.add_package_to_preamble_if_available("tikz")
        return self._scene().tikz()

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Return an image in a notebook, or ``None`` to leave the choice of text to Sage."""
        types, preferences = display_manager.types, display_manager.preferences
        # A terminal accepts images too, but opens a window for each. It does not accept HTML.
        in_notebook = types.OutputHtml in display_manager.supported_output()
        if not in_notebook or preferences.text not in (None, "latex"):
            return None
        # From here on ``None`` would hand TikZ to MathJax.
        if preferences.graphics != "disable":
            try:
                scene = self._scene()
            except ValueError:
                pass
            else:
                if max(scene.box.width, scene.box.height) <= MAX_EXTENT_SHOWN:
                    return scene.graphics()._rich_repr_(display_manager, **options)
        return types.OutputPlainText(repr(self))
