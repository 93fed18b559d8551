/* state NOW_S PAYLOAD...: prints what lunation_mqtt.h makes of each payload. */
#include <lunation_mqtt.h>
#include <stdlib.h>

int main(int count, char **words) {
  const int64_t now_s = atoll(words[1]);
  for (int index = 2; index < count; index++) {
    /* Without the closing zero, so that reading past the end is caught. */
    const size_t length = strlen(words[index]);
    void *payload = memcpy(malloc(length), words[index], length);
    const lunation_state state = lunation_read_state(payload, length);
    printf("%d|%s|%d|%s|%s|%d|%ld\n", state.valid, state.phase, state.lit_percent, state.rise, state.set,
           lunation_is_stale(&state, now_s), (long)lunation_sleep_s(&state, now_s));
    free(payload);
  }
  return 0;
}
