package io.pcdbridge.scan.engine.reading;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.engine.request.CellSnapshot;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Gathers an array that is too long for one read, each element whole from one reply. */
final class ArrayAssembler {
  private final Span span;
  private final int elementCells;
  private final int[] cells;
  private final BitSet filled = new BitSet();
  private boolean changed;

  /** The oldest piece that has gone in since the array was last whole. */
  private @Nullable CellSnapshot oldest;

  ArrayAssembler(Tag tag) {
    span = tag.span();
    elementCells = tag.codec().elementCells();
    cells = new int[span.count()];
  }

  /**
   * Takes what a reply has of the array. With the last piece, returns the whole and starts anew.
   */
  @Nullable CellSnapshot offer(CellSnapshot piece) {
    if (!piece.span().overlaps(span)) {
      return null;
    }
    int skipped = Math.max(0, piece.span().start() - span.start()) / elementCells * elementCells;
    int end = Math.min(span.end(), piece.span().end());
    for (int at = span.start() + skipped; at < end; at += elementCells) {
      if (piece.serves(at, at + elementCells)) {
        int index = at - span.start();
        int from = at - piece.span().start();
        changed |=
            !Arrays.equals(
                piece.cells(), from, from + elementCells, cells, index, index + elementCells);
        System.arraycopy(piece.cells(), from, cells, index, elementCells);
        oldest =
            filled.isEmpty() || piece.nanos() - requireNonNull(oldest).nanos() < 0 ? piece : oldest;
        filled.set(index, index + elementCells);
      }
    }
    if (filled.nextClearBit(0) < cells.length) {
      return null;
    }
    filled.clear();
    CellSnapshot first = requireNonNull(oldest);
    return new CellSnapshot(
        span,
        cells.clone(),
        false,
        first.serial(),
        piece.lastSerial(),
        first.nanos(),
        first.epochMillis());
  }

  /** Whether an element has changed since this was last asked. */
  boolean takeChange() {
    boolean any = changed;
    changed = false;
    return any;
  }

  void restart() {
    filled.clear();
  }
}
