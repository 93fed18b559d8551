# Stands in for examples/esphome_api/board.yaml. tools/firmware/esphome.py adds the examples and the paths.
substitutions:
  rest: 100ms

esphome:
  name: moon
  includes:
    - ${programs}/loopback.h

host:

mdns:
  disabled: true

logger:
  level: WARN

api:
  reboot_timeout: 0s

# Each screen is saved a few times a second, also while Home Assistant is away.
interval:
  - interval: 300ms
    then:
      - snapshot.take: { id: panel, filename: !lambda 'return "api-" + std::to_string(millis());' }
      - snapshot.take: { id: mqtt_panel, filename: !lambda 'return "mqtt-" + std::to_string(millis());' }

display:
  - id: !extend panel
    platform: snapshot
    dimensions: 296x128
