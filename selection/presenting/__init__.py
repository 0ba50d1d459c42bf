"""What pages, reports and the terminal all say of a snapshot. Nothing here decides a result."""
