package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.history.sqlite.FileTables.NumberedEvent;
import io.pcdbridge.history.sqlite.TimeMerge.Part;
import io.pcdbridge.plant.TagPath;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files of a directory, while this or another process may write them. No transaction is
 * open while a visitor runs, so a slow one holds nothing up.
 */
public final class SqliteSource implements HistorySource {
  private static final int EVENTS_AT_ONCE = 200;

  private final Path directory;
  private final Consumer<DamagedFileException> onDamage;
  private final ReaderPool pool = new ReaderPool();

  /** Of the files that have a successor, and so never change. */
  private final Map<Path, FileState> finished = new ConcurrentHashMap<>();

  public SqliteSource(Path directory) {
    this(directory, unheard -> {});
  }

  SqliteSource(Path directory, Consumer<DamagedFileException> onDamage) {
    this.directory = directory;
    this.onDamage = onDamage;
  }

  @Override
  public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
    samples(tag, range, visitor, GoodNumbers.Visitor.NONE);
  }

  @Override
  public void samples(
      TagPath tag, TimeRange range, Predicate<StoredSample> visitor, GoodNumbers.Visitor bulk) {
    List<Part<StoredSample>> parts = new ArrayList<>();
    Listed before = null;
    for (Listed each : listed()) {
      if (before == null || before.file.number() + 1 != each.file.number()) {
        for (StoredSample sample : acrossMissingFiles(before, each.file, tag)) {
          long time = sample.epochMillis();
          parts.add(new Part<>(time, time, () -> List.of(sample).iterator()));
        }
      }
      parts.add(
          new Part<>(each.state.earliest(), each.state.latest(), () -> in(each.file, tag, range)));
      before = each;
    }
    var merge = new TimeMerge<>(parts, range, StoredSample::epochMillis);
    while (merge.hasNext() && visitor.test(merge.next())) {
      offer(merge, Long.MAX_VALUE, bulk);
    }
  }

  @Override
  public void events(TimeRange range, Predicate<StoredEvent> visitor) {
    List<Part<StoredEvent>> parts = new ArrayList<>();
    for (Listed each : listed()) {
      parts.add(
          new Part<>(
              each.state.earliest(), each.state.latest(), () -> new EventPages(each.file, range)));
    }
    var merge = new TimeMerge<>(parts, range, StoredEvent::epochMillis);
    boolean wanted = true;
    while (wanted && merge.hasNext()) {
      wanted = visitor.test(merge.next());
    }
  }

  @Override
  public long recordedUntil() {
    List<Listed> files = listed();
    return files.isEmpty() ? 0 : files.get(files.size() - 1).state.recordedUntil();
  }

  @Override
  public void close() {
    pool.close();
  }

  /** Of a file that has a successor. Damage is thrown as it is. */
  FileState finalState(HistoryFile file) {
    FileState state = finished.get(file.path());
    if (state == null) {
      state = pool.look(file.path(), FileTables::state);
      finished.put(file.path(), state);
    }
    return state;
  }

  /** Throws for a later format only. Damage is reported. */
  void checkFormat(HistoryFile file) {
    try {
      pool.look(file.path(), FileTables::state);
    } catch (DamagedFileException e) {
      onDamage.accept(e);
    }
  }

  void forget(HistoryFile file) {
    pool.drop(file.path());
    finished.remove(file.path());
  }

  /** A file that a user has deleted frees its space only when it is closed. */
  void forgetAllBut(List<HistoryFile> files) {
    Set<Path> paths = files.stream().map(HistoryFile::path).collect(Collectors.toSet());
    pool.dropAllBut(paths);
    finished.keySet().retainAll(paths);
  }

  private record Listed(HistoryFile file, FileState state) {}

  private List<Listed> listed() {
    List<HistoryFile> files = HistoryFile.usableIn(directory);
    List<Listed> listed = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      boolean last = i == files.size() - 1;
      HistoryFile file = files.get(i);
      unlessGone(file, it -> last ? pool.look(it.path(), FileTables::state) : finalState(it))
          .ifPresent(state -> listed.add(new Listed(file, state)));
    }
    return listed;
  }

  /**
   * What is known of a tag where files have expired, or were set aside or taken away: the value
   * that it had when the next one began, and that the value before may not have lasted.
   */
  private List<StoredSample> acrossMissingFiles(
      @Nullable Listed before, HistoryFile next, TagPath tag) {
    Optional<StoredSample> carried = look(next, tables -> tables.carried(tag)).flatMap(it -> it);
    List<StoredSample> samples = new ArrayList<>();
    if (before != null) {
      long end = before.state.recordedUntil();
      if (carried.isPresent() && carried.get().epochMillis() <= end) {
        return samples;
      }
      if (look(before.file, it -> it.numberOf(tag).isPresent() || it.carried(tag).isPresent())
          .orElse(false)) {
        samples.add(new StoredSample(end + 1, null, StatusCodeNumbers.DATA_LOST));
      }
    }
    carried.ifPresent(samples::add);
    return samples;
  }

  private Iterator<StoredSample> in(HistoryFile file, TagPath tag, TimeRange range) {
    List<Part<StoredSample>> runs =
        look(file, tables -> tables.file().inTransaction(() -> runs(file, tables, tag, range)))
            .orElse(List.of());
    return new TimeMerge<>(runs, range, StoredSample::epochMillis);
  }

  /** The journal is read now, since it may be gone after this transaction. The rest can wait. */
  private List<Part<StoredSample>> runs(
      HistoryFile file, FileTables tables, TagPath path, TimeRange range) {
    List<Part<StoredSample>> parts = new ArrayList<>();
    Optional<Integer> number = tables.numberOf(path);
    if (number.isEmpty()) {
      return parts;
    }
    int tag = number.get();
    for (Run run : tables.runs(range.earliest(), range.latest())) {
      if (run.journal()) {
        parts.addAll(parts(tables.chunks(run, tag), range));
      } else {
        parts.add(new Part<>(run.earliest(), run.latest(), () -> in(file, run, tag, range)));
      }
    }
    return parts;
  }

  private Iterator<StoredSample> in(HistoryFile file, Run run, int tag, TimeRange range) {
    List<Chunk> chunks = look(file, tables -> tables.chunks(run, tag)).orElse(List.of());
    return chunks.size() == 1
        ? in(chunks.get(0), range)
        : new TimeMerge<>(parts(chunks, range), range, StoredSample::epochMillis);
  }

  private static List<Part<StoredSample>> parts(List<Chunk> chunks, TimeRange range) {
    return chunks.stream()
        .map(chunk -> new Part<>(chunk.earliest(), chunk.latest(), () -> in(chunk, range)))
        .toList();
  }

  private static Iterator<StoredSample> in(Chunk chunk, TimeRange range) {
    boolean whole = range.contains(chunk.earliest()) && range.contains(chunk.latest());
    Optional<GoodNumbers> numbers =
        whole && !range.backwards() ? chunk.goodNumbers() : Optional.empty();
    if (numbers.isPresent()) {
      return new NumberIterator(numbers.get());
    }
    List<StoredSample> samples = chunk.samples();
    if (!whole) {
      samples.removeIf(sample -> !range.contains(sample.epochMillis()));
    }
    if (range.backwards()) {
      Collections.reverse(samples);
    }
    return samples.iterator();
  }

  /**
   * Offers the rest of the chunk that gave the last sample, as far as no other part overlaps it.
   */
  private static void offer(Iterator<StoredSample> samples, long before, GoodNumbers.Visitor bulk) {
    if (samples instanceof TimeMerge<StoredSample> merge) {
      offer(merge.lastPart(), Math.min(before, merge.nextTimeOfOtherParts()), bulk);
    } else if (samples instanceof NumberIterator numbers) {
      numbers.offerBefore(before, bulk);
    }
  }

  private <T> Optional<T> look(HistoryFile file, Function<FileTables, T> look) {
    return unlessGone(file, it -> pool.look(it.path(), look));
  }

  /**
   * Empty if the file has expired meanwhile. A read must not go on past any other missing file,
   * since it would bridge the gap.
   */
  private <T> Optional<T> unlessGone(HistoryFile file, Function<HistoryFile, T> read) {
    try {
      return Optional.of(read.apply(file));
    } catch (DamagedFileException e) {
      onDamage.accept(e);
      throw new HistoryException(String.valueOf(e.getMessage()), e);
    } catch (HistoryException e) {
      if (HistoryFile.usableIn(directory).stream().allMatch(it -> it.number() > file.number())) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** The events of one file. */
  private final class EventPages implements Iterator<StoredEvent> {
    private final HistoryFile file;
    private final TimeRange range;
    private Iterator<NumberedEvent> page = Collections.emptyIterator();
    private @Nullable NumberedEvent last;
    private boolean more = true;

    EventPages(HistoryFile file, TimeRange range) {
      this.file = file;
      this.range = range;
    }

    @Override
    public boolean hasNext() {
      if (!page.hasNext() && more) {
        List<NumberedEvent> events =
            look(file, tables -> tables.events(range, last, EVENTS_AT_ONCE)).orElse(List.of());
        more = events.size() == EVENTS_AT_ONCE;
        page = events.iterator();
      }
      return page.hasNext();
    }

    @Override
    public StoredEvent next() {
      NumberedEvent next = page.next();
      last = next;
      return next.event();
    }
  }
}
