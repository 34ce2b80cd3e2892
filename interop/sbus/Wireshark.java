import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/**
 * Writes the master's Ether-S-Bus telegrams and the simulator's replies to a capture file, and has
 * tshark say what they hold.
 */
final class Wireshark {
  private static final String ACK = "att=0x02 nakcode=0x0000";

  private final StationFixture rig = new StationFixture("ether", 10);
  private final ByteArrayOutputStream capture = new ByteArrayOutputStream();

  /** For each packet, the dissector's fields with the values that they should have. */
  private final List<String> intended = new ArrayList<>();

  private int sequence = 0xFFF0;

  public static void main(String[] arguments) throws IOException, InterruptedException {
    var session = new Wireshark();
    session.converse();
    session.dissect(Path.of(arguments[0]));
    System.out.printf("sbus: tshark reads %d telegrams as intended%n", session.intended.size());
  }

  private void converse() {
    words("R", 16382, "0x0e", "0x06");
    words("T", 3, "0x0f", "0x07");
    words("C", 1598, "0x0a", "0x00");
    bits("F", 16374, "0x0b", "0x02");
    bits("O", 32, "0x0d", "0x05");
    exchange(read("I 8", 128), "cmd=0x03 addr_IOF=8 rcount=128", "att=0x01 len=27");

    // The dissector knows the code of a data block write, but not its parameters.
    exchange(write("DB 4000.5", 1, 2), "cmd=0x97", ACK);
    exchange(
        read("DB 4000.5", 2), "cmd=0x96 addr_db=4000 db_base_element=5 rcount=2", "data_rtc=1,2");

    String time = "rtc.week_day=0x5202 rtc.date=0x241224 rtc.time=0x235930";
    var christmasEve = LocalDateTime.parse("2024-12-24T23:59:30");
    exchange(rig.call("_pcd.SetClock", christmasEve), "cmd=0x0c " + time, ACK);
    rig.device.set(rig.variable("Display").span().area(), 0, 42);
    exchange(variable("Clock"), "cmd=0x04", time);
    exchange(variable("CpuState"), "cmd=0x1b", "CPU_status=0x52");
    exchange(variable("Model"), "cmd=0x20", "pcd_type=D1M22 fw_version=126");
    exchange(variable("Display"), "cmd=0x01", "data_display_register=42");
    exchange(rig.call("_pcd.TriggerXob", 17), "cmd=0x82", ACK);
    exchange(rig.call("_pcd.TriggerXob", 18), "cmd=0x83", ACK);
    exchange(rig.call("_pcd.TriggerXob", 19), "cmd=0x84", ACK);

    Telegram<?> broadcast = rig.call("BroadcastWrite", "R 7", new Integer[] {9});
    send(broadcast, "destination=255 cmd=0x0e addr_RTC=7 data_rtc=9");
    send(rig.call("BroadcastSetClock", christmasEve), "destination=255 cmd=0x0c " + time);

    rig.device.setRule((span, write) -> Verdict.REFUSE);
    exchange(rig.station.probe(), "cmd=0x06 addr_RTC=0 rcount=1", "att=0x02 nakcode=0x0001");
  }

  private void words(String area, int start, String writeCode, String readCode) {
    String values = "data_rtc=12345,2147483647";
    exchange(
        write(area + start, 12345, Integer.MAX_VALUE),
        "cmd=%s addr_RTC=%d wcount_calc=2 %s".formatted(writeCode, start, values),
        ACK);
    exchange(
        read(area + start, 2), "cmd=%s addr_RTC=%d rcount=2".formatted(readCode, start), values);
  }

  /** The dissector shows bits as raw bytes, so it has no view on their order. */
  private void bits(String area, int start, String writeCode, String readCode) {
    exchange(
        write(area + start, 1, 0, 1, 1, 0, 0, 0, 0, 0, 1),
        "cmd=%s addr_IOF=%d fio_count=10".formatted(writeCode, start),
        ACK);
    exchange(
        read(area + start, 10),
        "cmd=%s addr_IOF=%d rcount=10".formatted(readCode, start),
        "att=0x01 len=13");
  }

  private Telegram<?> read(String address, int count) {
    return rig.station.read(rig.span(address, count));
  }

  private Telegram<?> write(String address, int... cells) {
    return rig.station.write(rig.span(address, cells.length), cells);
  }

  private Telegram<?> variable(String name) {
    return rig.station.read(rig.variable(name).span());
  }

  private void exchange(Telegram<?> telegram, String request, String reply) {
    record(rig.simulate(send(telegram, "destination=10 " + request)), false, reply);
  }

  private byte[] send(Telegram<?> telegram, String fields) {
    sequence = (sequence + 1) & 0xFFFF;
    byte[] request = telegram.encode(sequence).bytes();
    record(request, true, "att=0x00 " + fields);
    return request;
  }

  /** One pcap record: an IPv4 and a UDP header, without checksums, and the telegram. */
  private void record(byte[] telegram, boolean fromMaster, String fields) {
    int length = 28 + telegram.length;
    int master = 0xC0000201;
    int pcd = 0xC000020A;
    ByteBuffer packet = ByteBuffer.allocate(16 + length);
    packet.putInt(0).putInt(intended.size() * 1000).putInt(length).putInt(length);
    packet.putInt(0x45000000 | length).putInt(0).putInt(0x40110000);
    packet.putInt(fromMaster ? master : pcd).putInt(fromMaster ? pcd : master);
    packet.putChar((char) (fromMaster ? 50000 : 5050)).putChar((char) (fromMaster ? 5050 : 50000));
    packet.putChar((char) (8 + telegram.length)).putChar((char) 0).put(telegram);
    capture.writeBytes(packet.array());
    intended.add("crc.status=1 seq=" + sequence + " " + fields);
  }

  private void dissect(Path file) throws IOException, InterruptedException {
    int rawIp = 101;
    ByteBuffer pcap = ByteBuffer.allocate(24 + capture.size());
    pcap.putInt(0xA1B2C3D4).putInt(0x00020004).putLong(0).putInt(65535).putInt(rawIp);
    Files.write(file, pcap.put(capture.toByteArray()).array());

    var names = new TreeSet<>(List.of(String.join(" ", intended).replaceAll("=\\S*", "").split(" ")));
    List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", file + "", "-Tfields"));
    names.forEach(name -> command.add("-esbus." + name));
    Process tshark = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    List<String> rows =
        new String(tshark.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    if (tshark.waitFor() != 0 || rows.size() != intended.size()) {
      throw new AssertionError("tshark read " + rows.size() + " of " + intended.size() + " packets");
    }
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      String[] seen = rows.get(i).split("\t", -1);
      for (String field : intended.get(i).split(" ")) {
        String[] nameAndValue = field.split("=");
        String value = seen[names.headSet(nameAndValue[0]).size()];
        if (!value.equals(nameAndValue[1])) {
          faults.add("packet %d: intended %s, but tshark reads `%s`".formatted(i + 1, field, value));
        }
      }
    }
    if (!faults.isEmpty()) {
      throw new AssertionError(String.join("\n", faults));
    }
  }
}
