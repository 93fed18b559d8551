"""Why typed input was refused, in English."""

TYPED_MESSAGES = {
    "ambiguous_date": "“{value}” is ambiguous: write {day_first} or {month_first}.",
    "calendar_gap": "5–14 October 1582 do not exist: the Gregorian calendar skipped them.",
    "foreign_abbreviation": (
        "“{value}” is neither UTC nor what the time zone in use is called at that time, {own}. "
        "Choose that time zone, or write an offset such as +01:00."
    ),
    "no_such_day": "There is no day {day} in month {month} of {year}.",
    "no_such_month": "There is no month {month}.",
    "no_such_offset": "There is no offset “{value}”: offsets from UTC lie within −12:00 and +14:00.",
    "no_such_time": "There is no time {value}.",
    "no_such_year": "There is no year {year}.",
    "skipped_time": "The time {value} does not exist on that day: the clocks went forward.",
    "skyline_too_jagged": (
        "The Moon passes too many edges of the skyline in that span. Shorten the span, or smooth the skyline."
    ),
    "text_too_long": "The text is longer than {most} characters.",
    "time_range": (
        "“{value}” looks like a range of times: give one time, or a separate start and end. "
        "An offset from UTC lies within −12:00 and +14:00, as in 2026-03-24T21:00-05:00."
    ),
    "too_many_results": "That makes more than {most} results. Shorten the span.",
    "unknown_month": (
        "There is no month “{value}”: write months in English, or the date in numbers, like 2026-12-24."
    ),
    "unknown_zone": "“{value}” is not a time zone: write it like Europe/Amsterdam or UTC+1.",
    "unquoted_time": "{value} is not a date or time. In YAML, put quotes around a time such as 21:00.",
    "unreadable_coordinate": "“{value}” is not a valid {name}: write it like {example}.",
    "unreadable_date": "“{value}” is not a date: write it like 2026-03-24 or 2026-03-24 21:00.",
    "unreadable_duration": "“{value}” is not a length of time: write it like 2h, 30 min or 01:30:00.",
    "wrong_weekday": "The weekday in “{value}” does not match the date.",
}
