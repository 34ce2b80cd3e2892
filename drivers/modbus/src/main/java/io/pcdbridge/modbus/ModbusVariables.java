package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.value.ValueType;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The variables under {@code _modbus}. They are constants, so equal across a reload. */
final class ModbusVariables {
  private static final List<Variable> COMMON =
      List.of(
          word(
              "DiagnosticRegister",
              DiagnosticQuery.DIAGNOSTIC_REGISTER,
              3,
              "Bits chosen by the device"),
          word("CrcErrors", DiagnosticQuery.CRC_ERRORS, 3, "Frames received with a wrong checksum"),
          word("Exceptions", DiagnosticQuery.EXCEPTIONS, 3, "Exception replies sent"),
          word("SlaveMessages", DiagnosticQuery.SLAVE_MESSAGES, 3, "Frames for this station"),
          word("Naks", DiagnosticQuery.NAKS, 3, "Negative acknowledgements sent"),
          word("BusyReplies", DiagnosticQuery.BUSY_REPLIES, 3, "Busy or not-ready replies sent"),
          variable(
              "Busy",
              ValueType.BOOLEAN,
              DiagnosticQuery.EVENT_COUNTER,
              "Whether an earlier command is still running",
              reply -> Bytes.u16(reply, 1) != 0),
          word("EventCounter", DiagnosticQuery.EVENT_COUNTER, 3, "Commands carried out"),
          word(
              "MessageCounter",
              DiagnosticQuery.EVENT_LOG,
              6,
              "Frames seen, as the event log counts them"),
          rest("EventLog", DiagnosticQuery.EVENT_LOG, 8, "Up to 64 event bytes, newest first"),
          octet(
              "SlaveId",
              DiagnosticQuery.SLAVE_ID,
              2,
              "The kind of device, as its maker numbers it"),
          variable(
              "Running",
              ValueType.BOOLEAN,
              DiagnosticQuery.SLAVE_ID,
              "The run indicator",
              ModbusVariables::running),
          rest(
              "SlaveReport",
              DiagnosticQuery.SLAVE_ID,
              2,
              "Slave id, run indicator and device data"),
          object("VendorName", 0, "Who made the device"),
          object("ProductCode", 1, "The maker's name for the product"),
          object("Revision", 2, "Its major and minor revision"));

  private static final List<Variable> MODBUS =
      withCommon(
          octet(
              "ExceptionStatus",
              DiagnosticQuery.EXCEPTION_STATUS,
              1,
              "Eight exception status bits"),
          word("BusMessages", DiagnosticQuery.BUS_MESSAGES, 3, "Frames seen on the line"),
          word("Unanswered", DiagnosticQuery.UNANSWERED, 3, "Requests left unanswered"),
          word(
              "CharacterOverruns",
              DiagnosticQuery.OVERRUNS,
              3,
              "Frames lost to a character overrun"));

  private static final List<Variable> JBUS =
      withCommon(
          octet(
              "StatusBits", DiagnosticQuery.EXCEPTION_STATUS, 1, "Eight bits chosen by the device"),
          word("GoodFrames", DiagnosticQuery.BUS_MESSAGES, 3, "Frames seen with a good checksum"),
          word("Broadcasts", DiagnosticQuery.UNANSWERED, 3, "Broadcasts received"),
          word("CharacterErrors", DiagnosticQuery.OVERRUNS, 3, "Characters received in error"));

  private ModbusVariables() {}

  static List<Variable> variables(Dialect dialect) {
    return dialect == Dialect.JBUS ? JBUS : MODBUS;
  }

  private static List<Variable> withCommon(Variable... own) {
    return Stream.concat(Stream.of(own), COMMON.stream()).toList();
  }

  private static Variable octet(String name, DiagnosticQuery inquiry, int at, String description) {
    return variable(name, ValueType.UINT16, inquiry, description, reply -> reply[at] & 0xFF);
  }

  private static Variable word(String name, DiagnosticQuery inquiry, int at, String description) {
    return variable(name, ValueType.UINT16, inquiry, description, reply -> Bytes.u16(reply, at));
  }

  private static Variable rest(String name, DiagnosticQuery inquiry, int at, String description) {
    return variable(
        name,
        ValueType.BYTES,
        inquiry,
        description,
        reply -> Arrays.copyOfRange(reply, at, reply.length));
  }

  private static Variable object(String name, int number, String description) {
    return variable(
        name,
        ValueType.STRING,
        DiagnosticQuery.IDENTIFICATION,
        description,
        reply -> text(reply, number));
  }

  private static Variable variable(
      String name,
      ValueType type,
      DiagnosticQuery inquiry,
      String description,
      Function<byte[], @Nullable Object> fromReply) {
    return new Variable(
        "_modbus." + name,
        type,
        description,
        inquiry.span,
        cells ->
            cells[0] < inquiry.shortestReply
                ? null
                : fromReply.apply(DiagnosticQuery.reply(cells)));
  }

  /** A device whose id is longer than a byte has something else here: no reading. */
  private static @Nullable Boolean running(byte[] reply) {
    if (reply.length < 4 || (reply[3] != 0 && reply[3] != (byte) 0xFF)) {
      return null;
    }
    return reply[3] != 0;
  }

  private static @Nullable String text(byte[] reply, int number) {
    int at = DiagnosticQuery.IDENTIFICATION.shortestReply;
    while (at < reply.length) {
      int length = reply[at + 1] & 0xFF;
      if (reply[at] == number) {
        return new String(reply, at + 2, length, StandardCharsets.ISO_8859_1).trim();
      }
      at += 2 + length;
    }
    return null;
  }
}
