package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.time.LocalDateTime;
import java.util.List;

/**
 * One S-Bus station: a PCD, or a meter that speaks a part of the protocol.
 *
 * @param controller false for a meter, which would ignore what a PCD's own variables ask
 */
record Pcd(int number, SbusRoute route, boolean inferredTelegrams, boolean controller)
    implements PolledStation {
  /** One known slave refuses the length byte that 121 to 128 bits need. */
  private static final int MAX_WRITTEN_BITS = 120;

  static int maxWritten(Area area) {
    return area.holdsBits() ? MAX_WRITTEN_BITS : SbusRequest.MAX_WORDS;
  }

  @Override
  public String label() {
    return "station " + number;
  }

  @Override
  public int maxRead(Area area) {
    return SbusRequest.maxCells(area);
  }

  @Override
  public int maxWrite(Area area) {
    return maxWritten(area);
  }

  @Override
  public Telegram<int[]> read(Span span) {
    return route.read(number, span);
  }

  @Override
  public Telegram<?> write(Span span, int[] cells) {
    if (!span.area().writable()) {
      throw new Unfit(Unfit.Reason.NOT_ENABLED, span + " can only be read");
    }
    if (SbusAreas.isDataBlock(span.area())) {
      requireInferredTelegrams("writing to a data block");
    }
    return route.write(number, span, cells);
  }

  /** Energy meters answer nothing but register reads. */
  @Override
  public Telegram<?> probe() {
    return read(new Span(SbusAreas.REGISTERS, 0, 1));
  }

  @Override
  public boolean needsReadBack(Area area) {
    return SbusAreas.isDataBlock(area);
  }

  @Override
  public boolean behindGateway() {
    return route.subnet() != null;
  }

  @Override
  public String typeName() {
    return controller ? "PcdType" : PolledStation.super.typeName();
  }

  @Override
  public List<Variable> variables() {
    return controller ? PcdVariables.ALL : List.of();
  }

  @Override
  public List<Method> methods() {
    if (!controller) {
      return List.of();
    }
    return List.of(
        new Method(
            "_pcd.SetClock",
            "Sets the PCD's clock",
            List.of(PcdClock.TIME),
            arguments ->
                route.write(
                    number, PcdClock.SPAN, PcdClock.encode((LocalDateTime) arguments.get(0)))),
        new Method(
            "_pcd.TriggerXob",
            "Runs an exception block of the PCD's program; needs inferred-telegrams",
            List.of(new Method.Parameter("Number", ValueType.UINT16, false, "17, 18 or 19")),
            arguments -> triggerXob((Integer) arguments.get(0))));
  }

  private Telegram<?> triggerXob(int xob) {
    requireInferredTelegrams("triggering an XOB");
    if (xob < 17 || xob > 19) {
      throw new Unfit(Unfit.Reason.RANGE, "S-Bus can trigger XOB 17, 18 or 19, not " + xob);
    }
    return route.write(number, new Span(SbusAreas.XOBS, xob, 1), new int[] {1});
  }

  private void requireInferredTelegrams(String action) {
    if (!inferredTelegrams) {
      throw new Unfit(
          Unfit.Reason.NOT_ENABLED,
          action
              + " takes a telegram whose layout is inferred, and which no hardware has confirmed;"
              + " set `inferred-telegrams = true` on the device to allow it");
    }
  }
}
