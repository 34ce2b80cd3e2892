package io.pcdbridge.web.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.access.Role;
import io.pcdbridge.history.History;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.export.HistoryCsv;
import io.pcdbridge.history.query.CancellableSource;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Runs the API's reads of the history so that none hurts the others: they take turns, a page ends
 * after a second, and a read stops when its client has left.
 */
public final class HistoryAnswers {
  private static final Duration WORK_PER_PAGE = Duration.ofSeconds(1);
  private static final Duration LONGEST_CALL = Duration.ofSeconds(30);
  private static final DateTimeFormatter IN_FILE_NAME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd-HHmm", Locale.ROOT);
  private static final int LONGEST_FILE_NAME = 80;

  private final History history;
  private final Turns pages = new Turns(3, 2);
  private final Turns downloads = new Turns(4, 2);

  /** Makes one page of an answer. */
  public interface PageRead {
    HttpReply read(HistorySource source, BooleanSupplier timeIsUp);
  }

  public HistoryAnswers(History history) {
    this.history = history;
  }

  /** The answer for something that is not recorded, with the status that OPC UA gives. */
  static HttpReply notRecorded(String cause) {
    return HttpReply.json(Map.of("error", cause, "status", "Bad_HistoryOperationUnsupported"))
        .withStatus(404);
  }

  private static HttpReply off() {
    return notRecorded(
        "The history is off, so nothing is recorded. A `history` block in the configuration turns it on, and so does `history = true` on a tag.");
  }

  public HttpReply page(HttpCall call, PageRead read) {
    BooleanSupplier left = hasLeft(call);
    BooleanSupplier late = after(LONGEST_CALL);
    BooleanSupplier unwanted = () -> late.getAsBoolean() || left.getAsBoolean();
    try {
      Turns.Turn turn = pages.take(clientOf(call), unwanted);
      try (turn) {
        return history
            .source()
            .map(store -> read.read(new CancellableSource(store, unwanted), after(WORK_PER_PAGE)))
            .orElseGet(HistoryAnswers::off);
      }
    } catch (CancellationException e) {
      throw new HttpError(
          503,
          "The history did not answer within %d s. Ask for shorter intervals, or try again when it is less busy."
              .formatted(LONGEST_CALL.toSeconds()));
    } catch (HistoryException e) {
      throw new HttpError(503, "The history cannot be read: " + e.getMessage());
    }
  }

  /** A file of any length. It is named after the subject and the start. */
  public HttpReply csv(HttpCall call, String subject, AskedTimes times, Consumer<HistoryCsv> rows) {
    Optional<HistorySource> source = history.source();
    if (source.isEmpty()) {
      return off();
    }
    if (!downloads.hasPlaceFor(clientOf(call))) {
      throw new HttpError(429, "Too many CSV files are being fetched. Try again when one is done.");
    }
    String name = subject.replaceAll("[^\\w.-]+", "_");
    String start = IN_FILE_NAME.format(Instant.ofEpochMilli(times.from()).atZone(times.zone()));
    return HttpReply.streamed(
            "text/csv; charset=utf-8", out -> write(call, source.get(), times, rows, out))
        .with(
            "Content-Disposition",
            "attachment; filename=\"%s-%s.csv\""
                .formatted(name.substring(0, Math.min(name.length(), LONGEST_FILE_NAME)), start));
  }

  /** A failure cuts the connection. The last row tells those too who keep what has arrived. */
  private void write(
      HttpCall call,
      HistorySource store,
      AskedTimes times,
      Consumer<HistoryCsv> rows,
      OutputStream out)
      throws IOException {
    Role role = call.caller().permissions().role();
    BooleanSupplier left = hasLeft(call);
    BooleanSupplier unwanted =
        () -> left.getAsBoolean() || !call.caller().permissions().role().includes(role);
    var text = new PrintWriter(new OutputStreamWriter(out, UTF_8));
    var csv = new HistoryCsv(new CancellableSource(store, unwanted), text, times.zone());
    try {
      Turns.Turn turn = downloads.take(clientOf(call), unwanted);
      try (turn) {
        rows.accept(csv);
      }
    } catch (HistoryException e) {
      csv.endIncomplete("the history cannot be read: " + e.getMessage());
      throw new IOException(e);
    } catch (CancellationException e) {
      csv.endIncomplete("the client has left, or its login has ended");
      throw new IOException(e);
    }
  }

  /** Not at once, since a client may close its side after the request and still want the answer. */
  private static BooleanSupplier hasLeft(HttpCall call) {
    BooleanSupplier lasts = after(WORK_PER_PAGE);
    return () -> call.hasLeft() && lasts.getAsBoolean();
  }

  private static BooleanSupplier after(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    return () -> System.nanoTime() - end > 0;
  }

  private static String clientOf(HttpCall call) {
    return call.caller().user() + " at " + call.from().getHostAddress();
  }
}
