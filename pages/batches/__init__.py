"""Pages for uploading a pump schedule and reading its bill."""
