- id: night_lighting
  alias: night_lighting
  use_blueprint:
    path: lunation/night_lighting.yaml
    input:
      lights:
      - light.path
      - light.porch
      - light.steps
      moonlit_night: 15
- id: moon_lamp
  alias: moon_lamp
  use_blueprint:
    path: lunation/moon_lamp.yaml
    input:
      lights:
      - light.aquarium
      highest: 30
- id: close_cover
  alias: close_cover
  use_blueprint:
    path: lunation/close_cover.yaml
    input:
      covers:
      - cover.blind
      reopen: true
- id: notice
  alias: notice
  use_blueprint:
    path: lunation/notice.yaml
    input:
      notify:
      - action: counter.increment
        target:
          entity_id: counter.notices
