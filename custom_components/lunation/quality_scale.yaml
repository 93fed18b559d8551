# A self-assessment. Home Assistant does not grade custom integrations.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: Values are calculated every five minutes by default, and at the second of each event.
  brands:
    status: done
    comment: The icon is in brand/.
  common-modules: done
  config-flow: done
  config-flow-test-coverage:
    status: done
    comment: scripts/test fails unless the config and options flows are fully covered.
  dependency-transparency:
    status: exempt
    comment: There are no requirements.
  docs-actions: done
  docs-conditions: done
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: exempt
    comment: There is nothing to connect to. The flow checks the name, the coordinates and the entity to follow.
  test-before-setup: done
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: done
    comment: An error in one value makes only the entities that show it unavailable, or unknown.
  integration-owner:
    status: todo
    comment: The repository has no public owner yet.
  log-when-unavailable:
    status: done
    comment: Each part logs a fault once, and once more when it works again.
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: There are no credentials.
  test-coverage:
    status: todo
    comment: scripts/test holds the whole above 95%. The rule asks that of each module, which is not checked.

  # Gold
  devices: done
  diagnostics:
    status: done
    comment: They leave out the position and all from which it could be worked out.
  discovery:
    status: exempt
    comment: There is nothing to discover.
  discovery-update-info:
    status: exempt
    comment: There is nothing to discover.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices:
    status: exempt
    comment: It connects to no device. Displays are in docs/displays.md, and lamps and blinds in docs/blueprints.md.
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: An entry is always one service.
  entity-category:
    status: done
    comment: No entity is a setting or a diagnostic.
  entity-device-class: done
  entity-disabled-by-default:
    status: done
    comment: Specialised values are disabled, and those that need work of their own wait until they are enabled.
  entity-translations: done
  exception-translations:
    status: done
    comment: >-
      Errors of actions and forms are translated. Bad options of a trigger or condition are refused in English,
      as core's are, and an unexpected error in an update is logged as it is.
  icon-translations:
    status: done
    comment: Only the phase's icon is set in code, since it depends on the hemisphere.
  reconfiguration-flow:
    status: done
    comment: It renames or moves a place, or has it follow the home or an entity.
  repair-issues:
    status: done
    comment: >-
      A cloud source or followed entity that is gone, and MQTT that is not set up, are fixed in place. Other
      repairs name topics left on the broker, and a blueprint's device, place or inputs that need attention.
  stale-devices:
    status: exempt
    comment: An entry is always one service.

  # Platinum
  async-dependency:
    status: exempt
    comment: >-
      There are no requirements. Searches, pictures and files are handled in the executor. Conditions, which core
      calls on the event loop, calculate there for a few milliseconds.
  inject-websession:
    status: exempt
    comment: It makes no web requests.
  strict-typing: done
