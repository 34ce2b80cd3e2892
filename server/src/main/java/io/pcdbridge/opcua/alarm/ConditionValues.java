package io.pcdbridge.opcua.alarm;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.opcua.model.ConditionField;
import io.pcdbridge.opcua.model.NodeContent;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/**
 * The values of the variables below the conditions.
 *
 * @param eventRole the least role that gets events, and so may see who wrote what
 */
public record ConditionValues(Alarms alarms, Supplier<Role> eventRole) {
  /** What a disabled alarm does not know. */
  private static final Set<ConditionField> ONLY_WHILE_ENABLED =
      EnumSet.of(
          ConditionField.ACTIVE,
          ConditionField.ACTIVE_STATE,
          ConditionField.ACTIVE_ID,
          ConditionField.ACTIVE_NAME,
          ConditionField.ACKNOWLEDGED,
          ConditionField.ACKED_STATE,
          ConditionField.ACKED_ID,
          ConditionField.LIMIT_STATE,
          ConditionField.LIMIT_STATE_ID);

  public DataValue read(NodeContent.OfAlarm variable, Permissions permissions) {
    ConditionField field = variable.field();
    if ((field == ConditionField.COMMENT || field == ConditionField.USER)
        && !permissions.role().includes(eventRole.get())) {
      return bad(StatusCodes.Bad_UserAccessDenied);
    }
    if (alarms.standsBy()) {
      return bad(StatusCodes.Bad_NoCommunication);
    }
    return alarms
        .find(variable.alarm())
        .map(current -> read(current, field))
        .orElseGet(() -> bad(StatusCodes.Bad_NodeIdUnknown));
  }

  private static DataValue read(Alarms.Current current, ConditionField field) {
    boolean enabled = current.alarm().enabled().on();
    if (!enabled && ONLY_WHILE_ENABLED.contains(field)) {
      return bad(StatusCodes.Bad_ConditionDisabled);
    }
    Object value =
        field == ConditionField.QUALITY
            ? new StatusCode(Integer.toUnsignedLong(current.quality()))
            : new ConditionEvent(current.alarm()).value(field);
    if (value == null) {
      // The limit state of an alarm that is not active.
      return bad(StatusCodes.Bad_StateNotActive);
    }
    // A client that knows no conditions does not look at their Quality.
    boolean doubtful =
        enabled
            && (field == ConditionField.ACTIVE || field == ConditionField.STATE)
            && !StatusCodeNumbers.isGood(current.quality());
    long status = doubtful ? StatusCodes.Uncertain_LastUsableValue : StatusCodes.Good;
    return new DataValue(new Variant(value), new StatusCode(status), DateTime.now(), null);
  }

  private static DataValue bad(long status) {
    return new DataValue(Variant.NULL_VALUE, new StatusCode(status), null, null);
  }
}
