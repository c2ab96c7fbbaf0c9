#include "export/editors/editor.h"
#include "support/support.h"

/* The expected text is that of lz-string's own compressToEncodedURIComponent. */
TEST(a_link_holds_the_text_as_circuitjs_packs_it) {
    char *link = circuitjs_link("r 0 0 64 0 0 1000\n", &error);
    assert_string_equal(link, "https://www.falstad.com/circuit/circuitjs.html?ctz=E4AgDOIGwCyRBGMyBQQ");
    free(link);
}

TEST_MAIN(CASE(a_link_holds_the_text_as_circuitjs_packs_it))
