"""Known faults of released versions. A campaign runs the worker that it was planned with, so an
upgrade does not mend it. docs/errata.md has the details."""

from __future__ import annotations

from earsearch.campaign.manifest import Manifest


def errata(manifest: Manifest) -> list[str]:
    """A warning for each fault that can make this campaign's answer wrong."""
    if not _shares_cache_of_matchings(manifest):
        return []
    return [
        f"this campaign's answer can be wrong. Its worker is that of earsearch {manifest.version}, "
        "which can miscount perfect_matchings with --maximal or --critical, and so lose graphs. "
        "Plan it again with this version; see docs/errata.md"
    ]


def _shares_cache_of_matchings(manifest: Manifest) -> bool:
    search = manifest.search
    return (
        (manifest.version, manifest.engine) == ("0.3.0", "kernel")
        and manifest.tree.startswith("vertices")
        and search.max_order > 8
        and search.question.compares
        and any("perfect_matchings" in part for part in search.question.where)
    )
