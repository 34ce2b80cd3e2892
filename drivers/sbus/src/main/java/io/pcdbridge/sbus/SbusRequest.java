package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What a master asks of a station, before any framing.
 *
 * @param cells what is written; empty for a read
 */
record SbusRequest(int station, CommandCode command, Span span, int[] cells) {
  static final int BROADCAST = 255;
  static final int MAX_WORDS = 32;
  static final int MAX_BITS = 128;

  SbusRequest {
    boolean sound =
        station >= 0
            && station <= BROADCAST
            && span.count() <= maxCells(span.area())
            && cells.length == (command.writes() ? span.count() : 0);
    if (!sound) {
      throw new IllegalArgumentException("no telegram carries " + span + " of station " + station);
    }
  }

  static SbusRequest read(int station, Span span) {
    return new SbusRequest(station, CommandCode.of(span, false), span, new int[0]);
  }

  static SbusRequest write(int station, Span span, int[] cells) {
    return new SbusRequest(station, CommandCode.of(span, true), span, cells.clone());
  }

  static int maxCells(Area area) {
    return Math.min(area.size(), area.holdsBits() ? MAX_BITS : MAX_WORDS);
  }

  /** Station, command and parameters. */
  byte[] body() {
    byte[] values = command.writes() ? CellPacking.pack(span, cells) : new byte[0];
    byte count = (byte) (span.count() - 1);
    short start = (short) span.start();
    ByteBuffer body = ByteBuffer.allocate(7 + values.length);
    body.put((byte) station).put(command.code());
    ByteBuffer filled =
        switch (command.layout()) {
          case READ -> body.put(count).putShort(start);
          case READ_BLOCK -> body.put(count).putShort(block()).putShort(start);
          case WRITE_WORDS -> body.put((byte) (values.length + 1)).putShort(start).put(values);
          case WRITE_BITS ->
              body.put((byte) (values.length + 2)).putShort(start).put(count).put(values);
          case WRITE_BLOCK ->
              body.put((byte) (values.length + 3)).putShort(block()).putShort(start).put(values);
          case WRITE_WHOLE -> body.put(values);
          case READ_WHOLE, TRIGGER -> body;
        };
    byte[] bytes = new byte[filled.position()];
    filled.get(0, bytes);
    return bytes;
  }

  /** How many bytes of data answer it: 0 where an acknowledgement does. */
  int replyBytes() {
    return command.writes() ? 0 : CellPacking.bytes(fetched());
  }

  /** The span's cells, from the data of a reply. */
  int[] cellsOf(byte[] data) {
    Span fetched = fetched();
    int from = span.start() - fetched.start();
    return Arrays.copyOfRange(CellPacking.unpack(fetched, data), from, from + span.count());
  }

  String meaning() {
    String what =
        switch (command.layout()) {
          case READ, READ_BLOCK -> "read " + span;
          case READ_WHOLE -> "read " + span.area().prefix().strip();
          case WRITE_WORDS, WRITE_BITS, WRITE_BLOCK -> "write " + span;
          case WRITE_WHOLE -> "set " + span.area().prefix().strip();
          case TRIGGER -> "trigger " + span;
        };
    return (station == BROADCAST ? "all stations" : "station " + station) + ": " + what;
  }

  private Span fetched() {
    return command.layout() == CommandCode.Layout.READ_WHOLE ? command.reach() : span;
  }

  private short block() {
    return (short) SbusAreas.dataBlockNumber(span.area());
  }
}
