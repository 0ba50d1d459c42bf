"""What every API route shares: errors, strict JSON, paging, idempotency and OpenAPI."""
