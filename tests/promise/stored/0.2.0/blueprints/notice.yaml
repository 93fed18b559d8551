blueprint:
  name: Notice before a full moon or an eclipse
  description: Tells you of a coming full moon, or of a lunar eclipse that can be seen from your place.
  domain: automation
  input:
    kinds:
      name: Tell me about
      default: [full_moon, lunar_eclipse]
      selector:
        select:
          multiple: true
          options:
            - { value: full_moon, label: Full moons }
            - { value: lunar_eclipse, label: Visible eclipses }
    offset:
      name: When
      default: "-24:00:00"
      selector:
        select:
          mode: dropdown
          options:
            - { value: "-02:00:00", label: Two hours before }
            - { value: "-12:00:00", label: Twelve hours before }
            - { value: "-24:00:00", label: A day before }
            - { value: "-72:00:00", label: Three days before }
    notify:
      name: Notification
      description: Any action. The variable `message` holds the text.
      default:
        - action: persistent_notification.create
          data:
            message: "{{ message }}"
      selector:
        action:
    place:
      name: Place
      description: Leave empty for the home.
      default: ""
      selector:
        config_entry:
          integration: lunation

mode: queued
max_exceeded: silent

triggers:
  - trigger: lunation.blueprint_due
    options:
      blueprint: notice
      config_entry_id: !input place
      inputs: &inputs
        kinds: !input kinds
        offset: !input offset

actions:
  # Leaves out the events that were told of, and eclipses that cannot be seen.
  - action: lunation.blueprint_step
    data:
      blueprint: notice
      config_entry_id: !input place
      inputs: *inputs
      automation: "{{ this.entity_id }}"
      last_run: "{{ this.attributes.last_triggered }}"
    response_variable: due
  - repeat:
      for_each: "{{ due.events }}"
      sequence:
        - variables:
            # The notification finds the event's kind, time and details here.
            trigger: "{{ repeat.item }}"
            message: >-
              {% set details = repeat.item.details %}
              {%- if repeat.item.kind == 'lunar_eclipse' -%}
                {% set start, end = as_datetime(details.visible_start), as_datetime(details.visible_end) -%}
                {% set rises = start > as_datetime(details.partial_start | default(details.penumbral_start)) -%}
                {% set sets = end < as_datetime(details.partial_end | default(details.penumbral_end)) -%}
                {{ details.type | title }} lunar eclipse on {{ start.strftime('%A') }}, visible from
                {{- ' moonrise at' if rises }} {{ start.strftime('%H:%M') }} until
                {{- ' moonset at' if sets }} {{ end.strftime('%H:%M') }}.
              {%- else -%}
                {{ repeat.item.kind | replace('_', ' ') | capitalize }} on
                {{- as_datetime(repeat.item.time).strftime(' %A at %H:%M') }}.
              {%- endif %}
        - sequence: !input notify
          continue_on_error: true
