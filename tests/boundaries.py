"""Models and random boundaries that several test files share."""

from hypothesis import strategies as st
from sage.all import GF, QQ, QuadraticField, polygen

from sage_ice import ColoredIce, CrystalIce, IwahoriIce, MetaplecticIce, VertexModel, vertex_models

GENERIC = {
    "family": ColoredIce,
    "iwahori": IwahoriIce,
    "metaplectic": MetaplecticIce,
    "gauss": lambda m: MetaplecticIce(m, {1: 3, 2: 5, 3: 7, 4: 9}[m]),
    "crystal": CrystalIce,
}

FIXED_COLORS = {"EightVertex", "FreeFermions", "Puzzles"}
CATALOG = {
    name: getattr(vertex_models, name) for name in dir(vertex_models) if name not in FIXED_COLORS
}

SPECIAL = {
    "v=0": lambda m: IwahoriIce(m, v=0),
    "v=1": lambda m: IwahoriIce(m, v=1),
    "v=-1": lambda m: IwahoriIce(m, v=-1),
    "v=-3/7": lambda m: IwahoriIce(m, v=QQ(-3) / 7),
    "v=2t^3": lambda m: IwahoriIce(m, v=2 * polygen(QQ, "t") ** 3),
    "v=1+t": lambda m: IwahoriIce(m, v=1 + polygen(QQ, "t")),
    "v=sqrt2": lambda m: IwahoriIce(m, v=QuadraticField(2, "a").gen()),
    "q=0": lambda m: ColoredIce(m, q=0),
    "q=1": lambda m: ColoredIce(m, q=1),
    "q=2/11": lambda m: ColoredIce(m, q=QQ(2) / 11, Phi=5),
    "v=0 in GF(11)": lambda m: IwahoriIce(m, v=GF(11)(0)),
    "Phi=1-q^2": lambda m: ColoredIce(m, Phi=1 - polygen(QQ, "q") ** 2),
    "GF(11)": lambda m: ColoredIce(m, q=GF(11)(3)),
}


def arbitrary(row_type, vertex, z, t, y=1):
    """Weights without any symmetry, of which about every seventh is 0."""
    sizes = [sum(spin) + len(spin) if isinstance(spin, tuple) else 2 * spin for spin in vertex]
    a, b, c, d = sizes if row_type == "R" else (sizes[2], sizes[1], sizes[0], sizes[3])
    return (a + 2 * b + 3 * c + 1) % 7 and (1 + d) * z ** (a // 2 - 1) + c * t * y / 2


def users(**options):
    return lambda m: VertexModel(m, arbitrary, rows="RL", parameters="t", **options)


USERS = {
    "one color": users(vertical="color"),
    "bosons": users(vertical="multiset", capacity=2, column_parameter=True),
    "sets": users(horizontal="set"),
    "multisets": users(horizontal="multiset", vertical="multiset", capacity=2),
}


@st.composite
def systems(draw, kinds, most_rows=4, most_colors=3, most_blocks=4):
    """Draw a system with any rows, blocks to spare, and free, fitting or arbitrary exits."""
    m = draw(st.integers(1, most_colors))
    model = kinds[draw(st.sampled_from(sorted(kinds)))](m)
    r = draw(st.integers(1, most_rows))
    columns = st.integers(0, max(most_blocks * m, r + 1) - 1)
    mu = sorted(draw(st.lists(columns, min_size=r, max_size=r, unique=True)), reverse=True)
    fitting = st.permutations([m - column % m for column in mu])
    arbitrary = st.lists(st.integers(1, m), min_size=r, max_size=r)
    sigma = draw(st.one_of(fitting, fitting, fitting, st.none(), arbitrary))
    rows = draw(st.lists(st.sampled_from("RL"), min_size=r, max_size=r))
    return model.system(mu, sigma, rows=rows, blocks=mu[0] // m + 1 + draw(st.integers(0, 1)))


def partitions_in_box(rows, columns):
    """All weakly decreasing tuples of this length with entries up to columns."""
    if not rows:
        return [()]
    return [(a, *rest) for a in range(columns + 1) for rest in partitions_in_box(rows - 1, a)]
