package io.pcdbridge.mqtt.command;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.LiveTag;
import io.pcdbridge.scan.Write;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.text.SafeText;
import org.jspecify.annotations.Nullable;

/** A command with the tag that its name meant when it arrived. */
final class CommandAttempt implements WriteAttempt {
  private static final int LONGEST_SHOWN = 200;

  private final TagCommand command;
  private @Nullable LiveTag target;
  private @Nullable Write write;

  /** Why there is no target, or no write. */
  private @Nullable Invalid fault;

  CommandAttempt(TagCommand command, LivePlant plant, MqttSettings.TagFilter chosen) {
    this.command = command;
    target =
        LiveTag.find(plant, command.path())
            .filter(found -> found.tag().details().origin() == Tag.Origin.CONFIGURED)
            .filter(found -> chosen.includes(command.path()))
            .orElse(null);
  }

  /** Comes before the write, and not on the broker's thread. */
  void convert() {
    if (target == null) {
      fault = unknownTag();
      return;
    }
    try {
      write = new Write(target.tag(), command.conversion().valueFor(target.tag()));
    } catch (Invalid invalid) {
      fault = invalid;
    } catch (Unfit unfit) {
      fault =
          new Invalid(
              unfit.reason() == Unfit.Reason.RANGE ? "Bad_OutOfRange" : "Bad_TypeMismatch",
              String.valueOf(unfit.getMessage()));
    }
  }

  void refuse(Invalid refusal) {
    target = null;
    fault = refusal;
  }

  @Override
  public String node() {
    return command.path().nodeId();
  }

  @Override
  public String value() {
    return SafeText.shorten(command.shownValue(), LONGEST_SHOWN);
  }

  @Override
  public LiveTag target() throws Invalid {
    if (target == null) {
      throw requireNonNull(fault);
    }
    return target;
  }

  @Override
  public Write toWrite(LiveTag found) throws Invalid {
    if (write == null) {
      throw requireNonNull(fault);
    }
    return write;
  }

  private static Invalid unknownTag() {
    return new Invalid("Bad_NodeIdUnknown", "no such tag is among this broker's `tags`");
  }
}
