package io.pcdbridge.scan.engine.writing;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.engine.request.DeviceRequests;
import io.pcdbridge.scan.line.Line;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** What a device's writes work with. {@code device} gives the configuration of the moment. */
public record WriteContext(
    Supplier<Device> device,
    BooleanSupplier inService,
    DeviceRequests requests,
    CommandQueue queue) {

  Line line() {
    return requests.line();
  }

  /** Whether a tag still means what it meant when the client wrote to it. */
  boolean isCurrent(Tag tag) {
    return inService.getAsBoolean()
        && (tag.details().origin() == Tag.Origin.RAW
            || tag.equals(device.get().tags().get(tag.name())));
  }

  boolean isLate(PendingResults call) {
    return line().loop().nanoTime() - call.deadline > 0;
  }
}
