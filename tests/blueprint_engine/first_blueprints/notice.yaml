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

# An eclipse is at full moon, so two notices can come within moments.
mode: queued

triggers:
  - trigger: lunation.event
    options:
      kinds: !input kinds
      offset: !input offset
      config_entry_id: !input place

conditions:
  - "{{ trigger.kind == 'full_moon' or trigger.details.visible }}"

actions:
  - variables:
      message: >-
        {{ 'Full moon' if trigger.kind == 'full_moon' else trigger.details.type | title ~ ' lunar eclipse' }}
        on {{ as_datetime(trigger.time).strftime('%A at %H:%M') }}.
  - sequence: !input notify
