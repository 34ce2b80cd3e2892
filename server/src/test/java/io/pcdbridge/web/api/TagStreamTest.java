package io.pcdbridge.web.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.TagUpdate;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class TagStreamTest {
  @Test
  void anEventIsOneLineAndSaysHowManyChangesWereDroppedBeforeIt() throws IOException {
    TagPath path = TagPath.of("d", "two\nlines");
    var sample = new Sample(null, Quality.CONFIGURATION_ERROR, 0);
    assertThat(TagStream.json(new TagUpdate(path, null, sample, 3)))
        .hasLineCount(1)
        .endsWith(",\"skipped\":3}");
    assertThat(TagStream.json(new TagUpdate(path, null, sample, 0))).doesNotContain("skipped");
  }
}
