/* The runner types the text. It has no line end, at which a kernel might stop or translate. */
#include "contract.h"
#include <stdio.h>
#include <string.h>

static void expect_typed(const char *expected) {
  char buffer[16] = {0};
  int length = strlen(expected);
  /* The console may give fewer bytes than were asked for. */
  for (int got = 0; got < length;) {
    int count = read(STDIN_FILENO, buffer + got, length - got);
    if (count < 1 || count > length - got)
      fail("read returned %d when asked for %d bytes", count, length - got);
    got += count;
  }
  if (strcmp(buffer, expected) != 0) fail("read stored <%s>, not <%s>", buffer, expected);
}

int main(void) {
  step("reading what was typed, in two pieces");
  expect_typed("typed ");
  expect_typed("keys");
  return kept();
}
