"""Draws formulas from the whole grammar."""

import re
from dataclasses import dataclass, replace
from random import Random

NUMBERS = [
    "vertices",
    "edges",
    "components",
    "max_degree",
    "triangles",
    "girth",
    "diameter",
    "clique_number",
    "independence_number",
    "matching_number",
    "leaves",
    "wiener_index",
]
TRUTHS = ["bipartite", "connected", "tree", "forest"]
CONSTANTS = [
    "0",
    "1",
    "1",
    "2",
    "2",
    "3",
    "4",
    "7",
    "-1",
    "-3",
    "0.5",
    "2.25",
    "inf",
    "n",
    "m",
    "2**31",
    "2**61",
    "3**39",
    "-2**62",
    "10**25",
]
SIGNS = ["<", "<=", ">", ">=", "==", "!="]

# Each letter after a $ is drawn anew: a Number, a Truth, a Set, a Vertex, a graph H, a
# seQuence, a small Integer, a Comparison sign. A loop has the letter of its elements after an @.
FORMS = {
    "N": [
        *(f"($N {sign} $N)" for sign in ["+", "+", "-", "*", "*", "/", "//", "%"]),
        *["($N)**2", "($N)**$I", "(-$N)", "(+$N)", "abs($N)", "floor($N / 3)", "ceil($N)"],
        *["min($N, $N)", "max($N, $N, $N)", "($N if $T else $N)", "($N or $N)", "($T + 0)"],
        *["factorial($I)", "factorial(n + 14)", "binomial($N, $I)", "binomial(4 * m, m)"],
        *["len($S)", "len($S)", "len($Q)", "$Q[$I]", "sum($Q)", "max($Q)", "len(E($H))"],
        *["degree($V)", "degree($V, $H)", "distance($V, $V)", "distance($V, $V, $H)"],
        *["degree($V)", "eccentricity($V)", "eccentricity($V, $H)", "len({@N})"],
        *(f"{name}($H)" for name in NUMBERS),
        *["components(line_graph($H))", "clique_number(line_graph($H))"],
        *["max(degree(e, line_graph(G)) for e in V(line_graph(G)))", "max((@N), default=$N)"],
        *[f"{kind}(@N)" for kind in ("sum", "sum", "sum", "prod", "mean", "min", "max")] * 3,
        *["min(@L)", "max(@L)", "sum(@T)"] * 3,
    ],
    "T": [
        *["($N $C $N)"] * 6,
        *["($N $C $N $C $N)", "($T and $T)", "($T or $T)", "(not $T)", "(not $S)"],
        *["($S $C $S)", "($S $C $S $C $S)", "($V in $S)", "($V not in $S)"],
        *["($V == $V)", "($V != $V)", "adjacent($V, $V)", "adjacent($V, $V, $H)"],
        *["($N in (1, 2, $N))", "($N not in $Q)", "($Q == $Q)", "($Q != [1, 1])"],
        *(f"{name}($H)" for name in TRUTHS),
        *["all(@T)", "any(@T)", "all(@S)", "any(@N)"] * 2,
    ],
    "S": [
        *["N($V)", "N[$V]"] * 3,
        *["N($S)", "N[$S]", "N($V, $H)", "N[$S, $H]", "V($H)", "{$V, $V}", "set()"],
        *["($S & $S)", "($S | $S)", "($S - $S)", "($S ^ $S)", "($S if $T else $S)"],
        *["{@V}"] * 2,
    ],
    "H": [
        *["$H[$S]"] * 3,
        *["($H - $V)", "($H - $S)", "($H - ($V, $V))", "($H + ($V, $V))"],
        *["complement($H)", "graph_power($H, $I)"],
    ],
    "Q": [
        *["sorted(@N)", "sorted((@N), reverse=True)", "degree_sequence($H)", "[$N, $N]"],
        *["$Q[:$I]", "$Q[$I:]", "$Q[$I:$I]", "$Q[::-1]", "sorted($Q)"],
    ],
}


@dataclass(frozen=True)
class Drawing:
    chance: Random
    order: int
    """Of the graphs that it is for. Those on more than 7 vertices must be sparse."""
    turns: float
    """How many its loops may take."""
    depth: int = 4
    variables: tuple = ()

    def draw(self, kind):
        chance, own = self.chance, [name for name in self.variables if name[0] == kind.lower()]
        if kind in "ICV":
            return chance.choice(
                {"I": ["0", "1", "2", "3", "-1", "-2", "(n - 3)"], "C": SIGNS}.get(kind, own)
            )
        if self.depth <= 0 or chance.random() < 0.4 * bool(own):
            return chance.choice(own[-2:] * 12 + self.leaves(kind))
        has_vertex = any(name[0] == "v" for name in self.variables)
        forms = [
            f
            for f in FORMS[kind]
            if (has_vertex or "$V" not in f) and (self.turns > self.order or "@" not in f)
        ]
        inner = replace(self, depth=self.depth - 1)

        def fill(match):
            return " ".join(inner.loop(match[2])) if match[1] == "@" else inner.draw(match[2])

        return re.sub(r"([$@])([A-Z])", fill, chance.choice(forms))

    def leaves(self, kind):
        vertices, sets = ([name for name in self.variables if name[0] == k] for k in "vs")
        return {
            "N": [*map("({})".format, CONSTANTS), *NUMBERS[:6]]
            + [f"degree({v})" for v in vertices] * 12
            + [f"{name}(G[{s}])" for s in sets for name in ("edges", "components")] * 6
            + [f"len({s})" for s in sets] * 12,
            "T": TRUTHS
            + [f"(degree({v}) > 1)" for v in vertices] * 4
            + [f"{t}(G[{s}])" for s in sets for t in TRUTHS] * 3,
            "S": ["V"] + [f"N({x})" for x in vertices + sets] * 3,
            "H": ["G"],
            "Q": ["degree_sequence"],
        }[kind]

    def loop(self, kind):
        """The element of a generator, and the rest of it. `L` is the size of a subset."""
        chance, n, flat = self.chance, self.order, replace(self, depth=1, turns=1)
        small = (
            f"N({flat.draw('V')})" if any(name[0] == "v" for name in self.variables) else "set()"
        )
        domains = [("s", "subsets(V)", 2**n)] * 4 + [("s", f"subsets({small})", 2 ** min(n - 1, 4))]
        domains += [("s", f"subsets({flat.draw('S')})", 2**n)]
        if kind != "L":
            domains += [("v", "V", n), ("v", small, 4), ("v", flat.draw("S"), n)] * 2
        if kind not in "LV":
            domains += [("vv", "E", 2 * n), ("vv", f"E({flat.draw('H')})", n * n / 2)] * 2
            domains += [("vv", f"pairs({flat.draw('S')})", n * n / 2), ("n", flat.draw("Q"), n)]
            domains += [("s", f"subsets(V, {size})", n**size / 2) for size in (0, 2, 3)]
            domains += [("n", f"range({flat.draw('I')}, {flat.draw('I')} + 3)", n)]
        fitting = [
            d for d in domains if d[2] <= max(self.turns, 16) and (kind != "V" or d[0] == "v")
        ]
        letters, domain, turns = chance.choice(fitting)
        names = [f"{letter}{len(self.variables) + i}" for i, letter in enumerate(letters)]
        inner = replace(self, turns=self.turns / turns, variables=(*self.variables, *names))
        test = inner.draw("T") if kind == "L" or chance.random() < 0.4 else ""
        if len(names) == 2:
            return inner.of_pair(kind, names, domain, test)
        head = f" for {names[0]} in {domain}" + f" if {test}" * bool(test)
        if kind in "NT" and inner.turns > n and chance.random() < 0.2:
            element, rest = inner.loop(kind)
            return element, f"{head} {rest}"
        return f"len({names[0]})" if kind == "L" else inner.draw(kind), head

    def of_pair(self, kind, names, domain, test):
        """It is symmetric, though its form need not show that."""

        def both(text, forms):
            other = re.sub(rf"\b({'|'.join(names)})\b", lambda m: names[m[0] == names[0]], text)
            return self.chance.choice(forms).format(text, other)

        numbers = [
            "({} + {})",
            "({} * {})",
            "min({}, {})",
            "abs({} - {})",
            "({} - -{})",
            "({} - {})**2",
        ]
        truths = ["({} and {})", "({} or {})", "({} == {})", "({} + 0 - -{} > 1)"]
        element = both(self.draw(kind), {"N": numbers, "T": truths, "S": ["({} | {})"]}[kind])
        head = f"for {', '.join(names)} in {domain}"
        return element, head + f" if {both(test, truths)}" * bool(test)


def formulas(seed, order, total, turns=3000):
    chance, found = Random(seed), []
    while len(found) < total:
        text = Drawing(chance, order, turns, chance.choice([2, 3, 3, 4])).draw(
            chance.choice("NNNNTTQ")
        )
        if " for " in text and len(text) < 700:
            found.append(" ".join(text.split()))
    return found
