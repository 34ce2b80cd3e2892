package io.pcdbridge.config.taglist;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class GlobTest {
  @Property(tries = 2000, seed = "9")
  void matchesAsTheRegularExpressionWould(
      @ForAll @Chars({'*', '?', 'a', 'Ü', '.'}) @StringLength(max = 5) String glob,
      @ForAll @Chars({'A', 'ü', '.'}) @StringLength(max = 6) String name) {
    String regex = "(?iu)" + glob.replace(".", "\\.").replace("?", ".").replace("*", ".*");
    assertThat(new Glob(glob).matches(name)).isEqualTo(name.matches(regex));
  }
}
