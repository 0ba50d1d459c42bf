"""The assessment of a pump that is already installed."""
