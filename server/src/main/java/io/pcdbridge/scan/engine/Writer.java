package io.pcdbridge.scan.engine;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.line.Line;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** What a device's writes work with. {@code device} gives the configuration of the moment. */
record Writer(
    Supplier<Device> device, BooleanSupplier inService, Dialogue dialogue, CommandQueue queue) {

  Line line() {
    return dialogue.line();
  }

  /** Whether a tag still means what it meant when the client wrote to it. */
  boolean isCurrent(Tag tag) {
    return inService.getAsBoolean()
        && (tag.details().origin() == Tag.Origin.RAW
            || tag.equals(device.get().tags().get(tag.name())));
  }

  boolean isLate(Call call) {
    return line().loop().nanoTime() - call.deadline > 0;
  }
}
