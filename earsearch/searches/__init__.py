"""The searches. Each is a subclass of `problem.Problem`, in a module of its name."""

BUILT_IN = (
    "graphs",
    "connected",
    "biconnected",
    "saturated",
    "reconstruction",
)
