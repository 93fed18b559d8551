"""The Moon's picture, and what displays receive over MQTT."""
