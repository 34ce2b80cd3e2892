package io.pcdbridge.scan.engine.writing;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Write;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * As much of one write as fits in a telegram.
 *
 * @param index of the write within its call
 * @param cells for a bit inside a word: one cell, 0 or 1
 * @param first whether it begins the write
 * @param last whether it completes the write
 */
public record WritePart(int index, Tag tag, Span span, int[] cells, boolean first, boolean last) {
  /** Checks the writes, settles those that fail, and groups the others into telegrams, in order. */
  public static List<List<WritePart>> group(
      List<Write> writes, Device device, PendingResults call) {
    List<List<WritePart>> groups = new ArrayList<>();
    for (int index = 0; index < writes.size(); index++) {
      Write write = writes.get(index);
      if (!write.tag().details().writable()) {
        call.settle(index, new Result(Quality.NOT_WRITABLE, "the tag has `access = r`"));
        continue;
      }
      try {
        split(index, write, device).forEach(change -> append(groups, change, device));
      } catch (Unfit unfit) {
        call.settle(index, WriteEncoder.refusal(unfit));
      }
    }
    return groups;
  }

  static Span hull(List<WritePart> group) {
    Span first = group.get(0).span;
    return Span.between(first.area(), first.start(), group.get(group.size() - 1).span.end());
  }

  boolean isBit() {
    return tag.address().isBitOfWord();
  }

  /** Whether the device holds what was written. */
  boolean isHeldIn(Span read, int[] found) {
    int[] held = Arrays.copyOfRange(found, span.start() - read.start(), span.end() - read.start());
    return isBit() ? (held[0] >>> tag.address().bit() & 1) == cells[0] : Arrays.equals(held, cells);
  }

  private static List<WritePart> split(int index, Write write, Device device) {
    Tag tag = write.tag();
    Area area = tag.address().area();
    int[] cells = WriteEncoder.encode(write);
    int element = tag.codec().elementCells();
    int start = tag.address().offset() + Math.max(0, write.firstElement()) * element;
    int most = device.rules().maxWrite(device.polled(), area);
    // An element is divided only for a device that cannot take it in one telegram.
    int step =
        most < element ? most : device.rules().singleValues() ? element : most - most % element;
    List<WritePart> changes = new ArrayList<>();
    for (int from = 0; from < cells.length; from += step) {
      int to = Math.min(from + step, cells.length);
      Span span = Span.between(area, start + from, start + to);
      changes.add(
          new WritePart(
              index,
              tag,
              span,
              Arrays.copyOfRange(cells, from, to),
              from == 0,
              to == cells.length));
    }
    return changes;
  }

  private static void append(List<List<WritePart>> groups, WritePart change, Device device) {
    List<WritePart> group = groups.isEmpty() ? null : groups.get(groups.size() - 1);
    if (group != null && change.follows(group, device)) {
      group.add(change);
    } else {
      groups.add(new ArrayList<>(List.of(change)));
    }
  }

  private boolean follows(List<WritePart> group, Device device) {
    Span before = hull(group);
    return !isBit()
        && !group.get(0).isBit()
        && !device.rules().singleValues()
        && before.area().equals(span.area())
        && before.end() == span.start()
        && before.count() + span.count() <= device.rules().maxWrite(device.polled(), span.area());
  }
}
