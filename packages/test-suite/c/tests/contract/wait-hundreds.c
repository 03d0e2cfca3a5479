/* One parent outlives hundreds of children. It needs their statuses kept, and nothing else. */
#include "contract.h"

/* A kernel may spend a page on each record, but cannot keep this many address spaces. */
enum { CHILDREN = 200 };

int main(void) {
  static pid_t children[CHILDREN];
  step("starting %d children that exit at once, with no wait", CHILDREN);
  for (int i = 0; i < CHILDREN; i++) children[i] = exec_patiently("child-exit %d", i % 100);
  step("waiting for each, the youngest first");
  for (int i = CHILDREN - 1; i >= 0; i--) expect_result("wait", wait(children[i]), i % 100);
  return kept();
}
