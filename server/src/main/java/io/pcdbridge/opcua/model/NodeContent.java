package io.pcdbridge.opcua.model;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.alarm.AlarmId;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import java.time.ZoneId;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/** What stands behind a node. */
public sealed interface NodeContent {
  /** Nothing to read or call. */
  enum Plain implements NodeContent {
    OBJECT,
    OBJECT_TYPE,
    DECLARED_METHOD
  }

  /** A variable's. */
  sealed interface Value extends NodeContent {
    Shape shape();

    default boolean readable() {
      return true;
    }

    default boolean writable() {
      return false;
    }

    /** Whether it has a history. */
    default boolean recorded() {
      return false;
    }

    /** The fastest sampling granted, in milliseconds. */
    default double minInterval() {
      return 0;
    }
  }

  /**
   * The data type and size of a value.
   *
   * @param length {@link #SCALAR}, 0 for an array of any length, or the number of elements
   */
  record Shape(NodeId dataType, int length) {
    public static final int SCALAR = -1;

    public int valueRank() {
      return length == SCALAR ? ValueRanks.Scalar : ValueRanks.OneDimension;
    }

    public UInteger @Nullable [] dimensions() {
      return length == SCALAR ? null : new UInteger[] {uint(length)};
    }
  }

  /** A variable that shows what a device holds in a tag. */
  sealed interface InDevice extends Value {
    Device device();

    Tag tag();

    @Override
    default boolean readable() {
      return tag().details().readable();
    }

    @Override
    default double minInterval() {
      return tag().details().minInterval().toNanos() / 1e6;
    }
  }

  /** The name of the state that a tag is in. */
  record StateName(Device device, Tag tag) implements InDevice {
    @Override
    public Shape shape() {
      return new Shape(NodeIds.LocalizedText, Shape.SCALAR);
    }
  }

  /** The value of a tag. */
  record OfTag(Device device, Tag tag) implements InDevice {
    @Override
    public Shape shape() {
      int length = tag.codec().length();
      return new Shape(UaValues.dataType(tag.codec().type()), length == 0 ? Shape.SCALAR : length);
    }

    @Override
    public boolean writable() {
      return tag.details().writable();
    }

    @Override
    public boolean recorded() {
      return tag.details().history() != null;
    }
  }

  /** The object that tells how a tag is recorded. */
  record HistorySetup(Device device, Tag tag) implements NodeContent {}

  /** Something that the engine knows of a device or channel without asking it. */
  record Health(Shape shape, Owner owner, String name) implements Value {
    @Override
    public double minInterval() {
      return 100;
    }
  }

  /** A variable of an MQTT broker. */
  record OfBroker(String broker, BrokerVariable variable) implements Value {
    @Override
    public Shape shape() {
      return new Shape(variable.dataType(), Shape.SCALAR);
    }

    @Override
    public double minInterval() {
      return 100;
    }
  }

  /** A variable of a pair of servers. */
  record OfPair(PairVariable variable) implements Value {
    @Override
    public Shape shape() {
      return new Shape(variable.dataType(), Shape.SCALAR);
    }

    @Override
    public double minInterval() {
      return 100;
    }
  }

  /** A variable of an alarm's condition. */
  record OfAlarm(AlarmId alarm, ConditionField field) implements Value {
    @Override
    public Shape shape() {
      return new Shape(field.dataType(), Shape.SCALAR);
    }

    @Override
    public double minInterval() {
      return 100;
    }
  }

  /** The object that stands for an alarm. */
  record Condition(AlarmId alarm) implements NodeContent {}

  /** A value that only a reload changes. */
  record Constant(Shape shape, @Nullable Object value) implements Value {}

  /** A method that can be called. */
  sealed interface Executable extends NodeContent {
    default boolean isAllowed(Permissions permissions) {
      return permissions.mayWrite();
    }
  }

  /** A method that sends a telegram. */
  record Action(Owner owner, Method method) implements Executable {
    @Override
    public boolean isAllowed(Permissions permissions) {
      return permissions.mayCall();
    }
  }

  /** The method that makes the partner active. It sends nothing, so read-only does not bar it. */
  record Handover() implements Executable {
    @Override
    public boolean isAllowed(Permissions permissions) {
      return permissions.role().includes(Role.ADMIN);
    }
  }

  /** A method of a condition. */
  record AlarmMethod() implements Executable {}

  /** The method by which a client keeps a heartbeat going. */
  record Rearm(Owner owner) implements Executable {}

  /**
   * A device or a channel.
   *
   * @param zone of the clocks that its methods set
   */
  record Owner(boolean isChannel, String name, ZoneId zone) {}
}
