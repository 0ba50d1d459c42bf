"""PDF reports of stored selections."""
