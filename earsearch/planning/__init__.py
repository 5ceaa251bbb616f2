"""From what a user typed or saved to a campaign: workflows, and the making of a plan."""
