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
  config-flow-test-coverage: done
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
    comment: There is nothing to connect to. The flow checks the name and coordinates.
  test-before-setup: done
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: The repository has no public owner yet.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: There are no credentials.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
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
    comment: It connects to no device. Displays that can read from it are in docs/displays.md.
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
    comment: Specialised values are disabled, and are not calculated until they are enabled.
  entity-translations: done
  exception-translations: done
  icon-translations:
    status: done
    comment: Only the phase's icon is set in code, since it depends on the hemisphere.
  reconfiguration-flow: done
  repair-issues:
    status: done
    comment: For MQTT that is not set up, topics left on the broker, and a cloud source that is gone.
  stale-devices:
    status: exempt
    comment: An entry is always one service.

  # Platinum
  async-dependency:
    status: exempt
    comment: There are no requirements. Searches, pictures and files are handled in the executor.
  inject-websession:
    status: exempt
    comment: It makes no web requests.
  strict-typing: done
