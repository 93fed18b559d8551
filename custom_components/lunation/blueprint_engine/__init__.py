"""What stands behind the blueprints.

The sky and the inputs give a target (`sky`, `targets`), and a device's rules (`machine`) say what is
due. The `trigger` then wakes the automation, whose `action` asks its `controller` for one command.
The automation sends that itself, so users can edit it, and `calls` sees what it really sent.
"""
