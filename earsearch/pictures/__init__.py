"""Pictures of graphs, for the report and for notebooks."""
