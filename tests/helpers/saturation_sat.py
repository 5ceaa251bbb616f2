"""Unique saturation as a SAT formula, straight from the definition. It shares no code with any
tree, and assumes nothing of the degrees that it is not told."""

from itertools import combinations

from pysat.card import CardEnc
from pysat.formula import IDPool
from pysat.solvers import Cadical153

NON_EDGE, EDGE, INSIDE, OUTSIDE = range(4)


class Formula:
    def __init__(self, order, r, lowest=0, highest=None):
        self.order, self.r = order, r
        self.names, self.solver = IDPool(), Cadical153()
        self.pairs = list(combinations(range(order), 2))
        for clique in combinations(range(order), r):
            self.add([-self.edge(*pair) for pair in combinations(clique, 2)])
        for pair in self.pairs:
            self._exactly_one_completion(*pair)
        for v in range(order):
            row = [self.edge(v, w) for w in range(order) if w != v]
            self.add([-edge for edge in row])
            self._cardinality(CardEnc.atleast, row, lowest)
            self._cardinality(CardEnc.atmost, row, order if highest is None else highest)

    def add(self, clause):
        self.solver.add_clause(clause)

    def edge(self, v, w):
        return self.names.id((min(v, w), max(v, w)))

    def completions(self, v, w):
        """By its vertices, each variable that says: this is a clique that v and w are joined to."""
        others = [x for x in range(self.order) if x not in (v, w)]
        key = min(v, w), max(v, w)
        return {q: self.names.id((key, q)) for q in combinations(others, self.r - 2)}

    def _exactly_one_completion(self, v, w):
        completions = self.completions(v, w)
        for clique, name in completions.items():
            pairs = [*combinations(clique, 2), *((x, end) for x in clique for end in (v, w))]
            edges = [self.edge(*pair) for pair in pairs]
            self.add([name, *(-edge for edge in edges)])
            for edge in edges:
                self.add([-name, edge])
        self.add([self.edge(v, w), *completions.values()])
        self._cardinality(CardEnc.atmost, list(completions.values()), 1)

    def _cardinality(self, encode, literals, bound):
        if bound > 0 and (encode == CardEnc.atleast or bound < len(literals)):
            self.solver.append_formula(encode(literals, bound, vpool=self.names).clauses)

    def assumptions(self, decisions):
        literals = []
        for kind, v, w, x in decisions:
            if kind in (NON_EDGE, EDGE):
                literals.append(self.edge(v, w) * (1 if kind == EDGE else -1))
            else:
                cliques = self.completions(v, w).items()
                literals += [-name for q, name in cliques if (x in q) != (kind == INSIDE)]
        return literals

    def solution(self, assumptions=()):
        """The edges of one, or None."""
        if not self.solver.solve(assumptions):
            return None
        model = set(self.solver.get_model())
        return [pair for pair in self.pairs if self.edge(*pair) in model]

    def has_solution_with_any(self, assumptions, literals):
        switch = self.names.id()
        self.add([-switch, *literals])
        found = self.solver.solve([*assumptions, switch])
        self.add([-switch])
        return found

    def all_solutions(self):
        """Every class at least once: the labelling with the greatest rows is among them."""
        for v in range(self.order - 1):
            equal_so_far = []
            for x in (x for x in range(self.order) if x not in (v, v + 1)):
                upper, lower, equal = self.edge(v, x), self.edge(v + 1, x), self.names.id()
                unequal = [-name for name in equal_so_far]
                self.add([*unequal, upper, -lower])
                self.add([*unequal, upper, lower, equal])
                self.add([*unequal, -upper, -lower, equal])
                equal_so_far = [equal]
        while edges := self.solution():
            yield edges
            self.add([-self.edge(*pair) for pair in edges])
