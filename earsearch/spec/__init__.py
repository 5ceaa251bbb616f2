"""What a user asked for, read from flags, a workflow or keywords, and checked."""
