"""The page where users manage their API tokens."""
