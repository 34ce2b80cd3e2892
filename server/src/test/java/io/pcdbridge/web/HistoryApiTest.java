package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.history.query.ListSource;
import io.pcdbridge.plant.TagPath;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class HistoryApiTest {
  private static final long START = Instant.parse("2026-03-02T07:00:00Z").toEpochMilli();
  private static final String MINUTE = "from=2026-03-02T07:00:00Z&to=2026-03-02T07:01:00Z";
  private static final String SUPPLY = "/api/v1/history/boiler.Supply?" + MINUTE;
  private static final Store STORE = new Store();
  private static WebFixture site;

  /** One tag never ends, and another fails half way. */
  private static final class Store extends ListSource {
    final Semaphore endlessBegun = new Semaphore(0);
    final Semaphore endlessEnded = new Semaphore(0);

    @Override
    public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
      if (tag.name().equals("Endless") && !range.backwards()) {
        endlessBegun.release();
        long time = range.earliest();
        while (visitor.test(new StoredSample(time++, 1.0, 0))) {
          Thread.yield();
        }
        endlessEnded.release();
      } else if (tag.name().equals("Damaged")) {
        for (long time = range.earliest(); time < START + 20_100; time++) {
          if (!visitor.test(new StoredSample(time, 1.0, 0))) {
            return;
          }
        }
        throw new HistoryException("000001.sqlite is damaged", null);
      } else {
        super.samples(tag, range, visitor);
      }
    }
  }

  @BeforeAll
  static void start() {
    site =
        new WebFixture(
            """
            channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", devices = [
              { name = boiler, station = 1, history = true, tags = [
                { name = Supply, address = holding 0, scale = 0.1 }
                { name = Endless, address = holding 1, scale = 0.1 }
                { name = Damaged, address = holding 2, scale = 0.1 }
                { name = "Zähler 1/a+b", address = holding 4, type = uint64 }
                { name = Text, address = holding 10, type = string, length = 8 }
                { name = Plain, address = holding 20, history = false }
              ] } ] }]
            """);
    add("Supply", -5, 10.0);
    add("Supply", 10, 20.0);
    STORE.add(
        TagPath.of("boiler", "Supply"),
        new StoredSample(START + 20_000, null, StatusCodeNumbers.DATA_LOST));
    add("Supply", 30, 40.0);
    add("Supply", 60, 50.0);
    add("Zähler 1/a+b", 1, 2.5);
    add("Zähler 1/a+b", 2, -1L);
    add("Text", 15, "=1+1\n\"x\"");
    site.recorded.turnOn(new ListRecording(STORE));
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @Test
  void samplesLookLikeReadings() {
    assertThat(site.get(SUPPLY + "&limit=2").body())
        .isEqualTo(
            """
            {"tag":"boiler.Supply","samples":[\
            {"value":20.0,"quality":"Good","time":"2026-03-02T07:00:10.000Z"},\
            {"value":null,"quality":"Bad_DataLost","time":"2026-03-02T07:00:20.000Z"}],\
            "reduced":false,"recordedUntil":"2026-03-02T07:01:00.000Z",\
            "next":"/api/v1/history/boiler.Supply?from=2026-03-02T07:00:00.000Z\
            &to=2026-03-02T07:01:00.000Z&limit=2&after=2026-03-02T07:00:20.000Z"}""");
  }

  @Test
  void pagesOfAnySizeGiveTheSame() {
    for (int limit = 1; limit < 7; limit++) {
      String paged = SUPPLY + "&limit=" + limit;
      assertThat(values(paged)).containsExactly("20.0", "null", "40.0");
      assertThat(values(paged + "&bounds")).containsExactly("10.0", "20.0", "null", "40.0", "50.0");
      assertThat(values(paged + "&points=60")).containsExactly("10.0", "20.0", "null", "40.0");
      assertThat(values(paged + "&aggregate=start-bound,DurationGood&interval=25s"))
          .containsExactly("10.0", "20000.0", "null", "20000.0", "40.0", "10000.0");
    }
  }

  @Test
  void anOddNameAndAnEarlierTypeSurvive() {
    assertThat(values("/api/v1/history/boiler.Z%C3%A4hler%201%2Fa%2Bb?limit=1&bounds&" + MINUTE))
        .containsExactly("2.5", "18446744073709551615");
  }

  @Test
  void timesAreWrittenAsInTheShell() {
    for (String from :
        List.of(
            "2026-03-02T08:00:25+01:00",
            "2026-03-02T08:00:25%2B01:00",
            "2026-03-02+08:00:25&zone=europe/zurich",
            "2026-03-02+08:00:25&zone=+01:00",
            "2026-03-02+07:00:25")) {
      assertThat(values("/api/v1/history/boiler.Supply?to=2026-03-03&from=" + from))
          .as(from)
          .containsExactly("40.0", "50.0");
    }
  }

  @Test
  void errorsNameTheirCause() {
    assertError("/api/v1/history/boiler.Plain", 404, "is not recorded");
    assertError("/api/v1/history/boiler.Nothing", 404, "There is no tag `boiler.Nothing`");
    assertError("/api/v1/history/boiler@Supply", 404, "There is no tag");
    assertError("/api/v1/history/boiler.Supply?from=soon", 400, "from");
    assertError("/api/v1/history/boiler.Supply?from=1772434800000", 400, "is no time");
    assertError("/api/v1/history/boiler.Supply?from=1h&to=2h", 400, "must be before");
    assertError(SUPPLY + "&zone=Mars", 400, "no time zone `Mars`");
    assertError(SUPPLY + "&after=x", 400, "after");
    assertError(SUPPLY + "&interval=1s", 400, "needs an `aggregate`");
    assertError(SUPPLY + "&aggregate=Maximun", 400, "Maximum");
    assertError(SUPPLY + "&aggregate=Count&interval=60", 400, "with its unit");
    assertError(SUPPLY + "&aggregate=Count&points=5", 400, "only one of");
    assertError(SUPPLY + "&format=xml", 400, "json or csv");
    assertError("/api/v1/history/boiler.Text?aggregate=Average", 400, "needs a number");
    assertError("/api/v1/history.csv", 400, "Name 1 to 100 tags");
    assertError("/api/v1/history/boiler.Damaged?from=1h", 503, "000001.sqlite is damaged");
    site.recorded.turnOff();
    try {
      assertError(SUPPLY, 404, "The history is off");
      assertError(SUPPLY + "&format=csv", 404, "The history is off");
    } finally {
      site.recorded.turnOn(new ListRecording(STORE));
    }
  }

  @Test
  void csvJoinsTagsAndKeepsTextsTexts() throws IOException {
    assertThat(
            download(
                "/api/v1/history.csv?tag=boiler.Supply&tag=boiler.Text&zone=%2B01:00&" + MINUTE))
        .isEqualTo(
            """
            time,tag,value,quality
            2026-03-02T08:00:10.000+01:00,boiler.Supply,20,Good
            2026-03-02T08:00:15.000+01:00,boiler.Text,"'=1+1\\n""x\"\"",Good
            2026-03-02T08:00:20.000+01:00,boiler.Supply,,Bad_DataLost
            2026-03-02T08:00:30.000+01:00,boiler.Supply,40,Good
            """);
    assertThat(site.get(SUPPLY, "Accept: text/csv").head())
        .contains("text/csv", "filename=\"boiler.Supply-2026-03-02-0700.csv\"");
  }

  @Test
  void aCsvThatFailsHalfWayDoesNotLookComplete() {
    String chunks = site.get("/api/v1/history/boiler.Damaged?format=csv&" + MINUTE).body();
    assertThat(chunks.substring(chunks.length() - 200))
        .as("its end, without the empty chunk that ends a whole answer")
        .endsWith("\nINCOMPLETE: the history cannot be read: 000001.sqlite is damaged\n\r\n");
  }

  @Test
  void anEndlessReadHoldsUpNobodyAndStopsWhenItsClientLeaves() throws Exception {
    STORE.recordedUntil(Long.MAX_VALUE / 8);
    try (var client = new Socket("127.0.0.1", site.port)) {
      String target = "/api/v1/history/boiler.Endless?from=1970-01-02&aggregate=Count";
      client
          .getOutputStream()
          .write(("GET " + target + " HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n").getBytes(UTF_8));
      STORE.endlessBegun.acquire();
      assertThat(values(SUPPLY)).hasSize(3);
      assertThat(STORE.endlessEnded.availablePermits()).isZero();
    } finally {
      STORE.recordedUntil(START + 60_000);
    }
    // Sooner than the 30 s after which it would be given up anyway.
    assertThat(STORE.endlessEnded.tryAcquire(25, TimeUnit.SECONDS)).isTrue();
  }

  private static void add(String tag, int second, Object value) {
    STORE.add(TagPath.of("boiler", tag), new StoredSample(START + second * 1000L, value, 0));
  }

  private static List<String> values(String target) {
    var values = new ArrayList<String>();
    for (String next = target; next != null; ) {
      JsonObject page = site.get(next).json();
      for (JsonElement sample : page.getAsJsonArray("samples")) {
        values.add(sample.getAsJsonObject().get("value").toString());
      }
      next = page.get("next").isJsonNull() ? null : page.get("next").getAsString();
    }
    return values;
  }

  private static String download(String target) throws IOException {
    try (InputStream in = URI.create(site.url()).resolve(target).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static void assertError(String target, int status, String words) {
    WebFixture.Reply reply = site.get(target);
    assertThat(reply.status()).as(target).isEqualTo(status);
    assertThat(reply.body()).as(target).contains("\"error\":", words);
  }
}
