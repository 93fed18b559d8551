blueprint:
  name: Notice before a full moon or an eclipse
  description: Tells you of a coming full or new moon, or of an eclipse that can be seen from your place.
  domain: automation
  input:
    kinds:
      name: Tell me about
      default: [full_moon, lunar_eclipse]
      selector:
        select:
          multiple: true
          mode: list
          options:
            - { value: full_moon, label: Full moons }
            - { value: lunar_eclipse, label: Visible lunar eclipses }
            - { value: solar_eclipse, label: Visible solar eclipses }
            - { value: supermoon, label: Supermoons }
            - { value: new_moon, label: New moons }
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
    more:
      name: Time of day
      icon: mdi:clock-outline
      collapsed: true
      input:
        time_of_day:
          name: Tell me at
          description: >-
            Moves the notice earlier, to this time of day, so that it does not wake you.
            Leave empty for any time.
          default:
          selector:
            time:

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
        time_of_day: !input time_of_day

actions:
  # Leaves out the events that were told of, and eclipses that cannot be seen.
  - action: lunation.blueprint_step
    data:
      version: 2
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
            message: "{{ repeat.item.message }}"
        # If this fails, the notice is tried again later.
        - sequence: !input notify
