/* Reads Lunation's MQTT messages, with any client library. C99 or C++; allocates nothing. MIT licence. */
#ifndef LUNATION_MQTT_H
#define LUNATION_MQTT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* How late a message may be before its data counts as stale. */
#define LUNATION_GRACE_S 20
/* E-paper wears out if it is refreshed more often. */
#define LUNATION_SHORTEST_SLEEP_S 180
/* The longest publish interval. A wrong clock must not put a board to sleep for years. */
#define LUNATION_LONGEST_SLEEP_S (86400L + LUNATION_GRACE_S)
#define LUNATION_RETRY_S 900

/* The `state` message, ready to print. */
typedef struct {
  bool valid;               /* If false, the rest is zero. */
  char phase[16];           /* "waxing gibbous" */
  uint8_t lit_percent;      /* Rounded */
  char rise[12], set[12];   /* "13:17", or "in 5 d" if that is later than tomorrow */
  int64_t next_s;           /* The Unix time of the next message */
} lunation_state;

/* Names that end in an underscore are private. `state` is flat JSON without escapes. */
typedef struct {
  const char *at, *end;
} lunation_text_;

/* Returns what follows a key's colon, or nothing. */
static inline lunation_text_ lunation_value_(lunation_text_ text, const char *key) {
  const size_t length = strlen(key);
  for (; (size_t)(text.end - text.at) > length + 3; text.at++) {
    if (text.at[0] != '"' || memcmp(text.at + 1, key, length) || memcmp(text.at + 1 + length, "\":", 2)) continue;
    text.at += length + 3;
    while (text.at < text.end && *text.at == ' ') text.at++;
    return text;
  }
  text.at = text.end;
  return text;
}

static inline bool lunation_read_string_(lunation_text_ value, char *into, size_t room) {
  if (value.at == value.end || *value.at++ != '"') return false;
  for (; value.at < value.end && room; value.at++, room--) {
    *into++ = *value.at == '"' ? '\0' : *value.at == '_' ? ' ' : *value.at;
    if (*value.at == '"') return true;
  }
  return false;
}

/* Returns a number rounded to a whole one, or -1 unless it is from 0 to `most`. */
static inline int64_t lunation_read_number_(lunation_text_ value, int64_t most) {
  const char *const first = value.at;
  int64_t number = 0;
  while (value.at < value.end && *value.at >= '0' && *value.at <= '9' && number <= most)
    number = number * 10 + (*value.at++ - '0');
  if (value.end - value.at > 1 && value.at[0] == '.' && value.at[1] >= '5') number++;
  return value.at == first || number > most ? -1 : number;
}

static inline bool lunation_read_horizon_(lunation_text_ text, const char *key, const char *days_key, char *into,
                                          size_t room) {
  const int64_t days = lunation_read_number_(lunation_value_(text, days_key), 999);
  if (days > 1) return snprintf(into, room, "in %d d", (int16_t)days) > 0;
  return lunation_read_string_(lunation_value_(text, key), into, room);
}

/* Reads the payload of `state`, which needs no closing zero. An empty one, which Lunation sends when
 * publishing is turned off, is not valid; nor is one that is cut short or someone else's. */
static inline lunation_state lunation_read_state(const void *payload, size_t length) {
  lunation_state state;
  memset(&state, 0, sizeof state);
  if (!length) return state;
  const lunation_text_ text = {(const char *)payload, (const char *)payload + length};
  const int64_t percent = lunation_read_number_(lunation_value_(text, "illumination"), 100);
  state.lit_percent = (uint8_t)percent;
  state.next_s = lunation_read_number_(lunation_value_(text, "next"), 99999999999LL);
  state.valid = text.end[-1] == '}' && percent >= 0 && state.next_s >= 0 &&
                lunation_read_string_(lunation_value_(text, "phase"), state.phase, sizeof state.phase) &&
                lunation_read_horizon_(text, "rise", "rise_days", state.rise, sizeof state.rise) &&
                lunation_read_horizon_(text, "set", "set_days", state.set, sizeof state.set);
  if (!state.valid) memset(&state, 0, sizeof state);
  return state;
}

/* Tells whether the next message is overdue, as when Home Assistant is down. */
static inline bool lunation_is_stale(const lunation_state *state, int64_t now_s) {
  return !state->valid || now_s > state->next_s + LUNATION_GRACE_S;
}

/* Returns how long to sleep: until just after the next message, or until it is time to try again. */
static inline int32_t lunation_sleep_s(const lunation_state *state, int64_t now_s) {
  if (lunation_is_stale(state, now_s)) return LUNATION_RETRY_S;
  const int64_t wait_s = state->next_s + LUNATION_GRACE_S - now_s;
  if (wait_s < LUNATION_SHORTEST_SLEEP_S) return LUNATION_SHORTEST_SLEEP_S;
  return (int32_t)(wait_s > LUNATION_LONGEST_SLEEP_S ? LUNATION_LONGEST_SLEEP_S : wait_s);
}

/* The length of `image/bitmap` at a picture size. Draw none of another length. */
#define LUNATION_BITMAP_BYTES(size_px) ((size_t)(((size_px) + 7) / 8) * (size_px))

#endif
