"""Put someone's solver on trial, through the same engine and archive as any claim."""
