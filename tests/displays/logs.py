"""What Lunation has logged."""


def our_warnings(caplog):
    return [
        record.getMessage()
        for record in caplog.records
        if record.name.startswith("custom_components") and record.levelname in ("WARNING", "ERROR")
    ]
