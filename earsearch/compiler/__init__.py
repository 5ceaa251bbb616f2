"""From a `Spec` to a `Program`: the normal form, the tree, the prunes and the caps."""
