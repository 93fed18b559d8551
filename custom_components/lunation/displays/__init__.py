"""MQTT: topics, payloads, the publisher and the record of retained topics."""
