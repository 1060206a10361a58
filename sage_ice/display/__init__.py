"""
Text art, TikZ and Sage graphics.

Whatever is drawn becomes a :class:`~sage_ice.display.scene.Scene` of lines, polygons and labels,
which is then written as TikZ or as Sage graphics. Nothing here computes a weight.
"""
