"""From a PDF's objects or a picture's pixels to strokes and words. Nothing here knows a pump."""
