"""Why typed input was refused, in English."""

TYPED_MESSAGES = {
    "ambiguous_date": "“{value}” is ambiguous: write {day_first} or {month_first}.",
    "calendar_gap": "5–14 October 1582 do not exist: the Gregorian calendar skipped them.",
    "no_such_day": "There is no day {day} in month {month} of {year}.",
    "no_such_month": "There is no month {month}.",
    "no_such_time": "There is no time {value}.",
    "no_such_year": "There is no year {year}.",
    "skipped_time": "The time {value} does not exist on that day: the clocks went forward.",
    "unreadable_coordinate": "“{value}” is not a valid {name}: write it like {example}.",
    "unreadable_date": "“{value}” is not a date: write it like 2026-03-24 or 2026-03-24 21:00.",
}
