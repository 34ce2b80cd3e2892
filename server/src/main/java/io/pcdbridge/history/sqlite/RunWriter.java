package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.ValueBytes;
import java.util.ArrayList;
import java.util.List;

/** Writes one run: cuts each tag's samples into chunks, and the chunks into rows. */
final class RunWriter {
  /** What a read of one sample has to unpack at most. */
  private static final int CHUNK_WEIGHT = 100_000;

  /** A read of one tag fetches a whole row, so larger ones would slow it down among many tags. */
  private static final int ROW_BYTES = 4096;

  /** Larger rows deflate better, and a read has few of them. */
  private static final int JOURNAL_ROW_BYTES = 8192;

  private final SqliteFile file;
  private final long id;
  private final boolean journal;
  private final List<StoredSample> samples = new ArrayList<>();
  private final List<Chunk> chunks = new ArrayList<>();
  private int tag;
  private ScaleHint hint = ScaleHint.NONE;
  private int chunkWeight;
  private int rowBytes;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;
  private long bytesWritten;

  RunWriter(SqliteFile file, long id, boolean journal) {
    this.file = file;
    this.id = id;
    this.journal = journal;
  }

  /** Tags come in rising order. */
  void startTag(int number, ScaleHint itsHint) {
    endChunk();
    if (rowBytes >= (journal ? JOURNAL_ROW_BYTES : ROW_BYTES)) {
      endRow();
    }
    tag = number;
    hint = itsHint;
  }

  void add(StoredSample sample) {
    long time = sample.epochMillis();
    if (!samples.isEmpty()
        && (chunkWeight >= CHUNK_WEIGHT || time < samples.get(samples.size() - 1).epochMillis())) {
      endChunk();
    }
    samples.add(sample);
    chunkWeight += ValueBytes.weight(sample.value() == null ? 0 : sample.value());
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
  }

  Run finish() {
    endChunk();
    endRow();
    file.update("INSERT INTO runs VALUES (?, ?, ?, ?)", id, earliest, latest, journal ? 1 : 0);
    return new Run(id, earliest, latest, journal);
  }

  long bytesWritten() {
    return bytesWritten;
  }

  private void endChunk() {
    if (!samples.isEmpty()) {
      Chunk chunk = Chunk.of(tag, samples, hint);
      chunks.add(chunk);
      rowBytes += chunk.body().length + 5;
      samples.clear();
      chunkWeight = 0;
    }
  }

  /** The journal's chunks are short, and their beginnings much alike, so it pays to deflate. */
  private void endRow() {
    if (!chunks.isEmpty()) {
      long rowId = Run.rowId(id, chunks.get(chunks.size() - 1).tag());
      byte[] data = ChunkRow.of(rowId, chunks, journal).data();
      file.update("INSERT INTO chunks VALUES (?, ?)", rowId, data);
      bytesWritten += data.length;
      chunks.clear();
      rowBytes = 0;
    }
  }
}
