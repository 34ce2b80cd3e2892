package io.pcdbridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.SystemLinks;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code pcdbridge} command. Each subcommand is one class, and one line in the list below. */
@Command(
    name = "pcdbridge",
    description = "An OPC UA server for Saia PCD controllers (S-Bus) and Modbus devices.",
    subcommands = {
      DemoCommand.class,
      InitCommand.class,
      RunCommand.class,
      ReloadCommand.class,
      HandoverCommand.class,
      CheckCommand.class,
      SimulateCommand.class,
      ScanCommand.class,
      ReadCommand.class,
      WriteCommand.class,
      ImportCommand.class,
      PasswdCommand.class,
      CertCommand.class,
      HistoryCommand.class,
      ExportCommand.class,
      HealthCommand.class,
    },
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = Main.Version.class,
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge demo                try it on a simulated plant",
      "  pcdbridge scan udp://192.0.2.10:5050 > plant.conf",
      "                                find stations, and start a configuration",
      "  pcdbridge check plant.conf    find the faults in a configuration",
      "  pcdbridge run plant.conf      serve it",
      "  pcdbridge run --help          more about one command",
      "",
      "Exit status: 0 done, 1 failed while running, 2 wrong call or wrong input."
    })
public final class Main {
  @Mixin final Logging logging = new Logging();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments));
  }

  /** Sets this process up for a command, runs it, and returns its status. */
  static int run(String... arguments) {
    UnsafeWarning.avoid();
    SystemLinks.cacheNoHostNames();
    var main = new Main();
    CommandLine commands = main.commands(writer(FileDescriptor.out), writer(FileDescriptor.err));
    commands.setExecutionStrategy(
        call -> {
          main.logging.start();
          if (call.hasSubcommand()
              && call.subcommand().commandSpec().userObject() instanceof ToolCommand) {
            main.logging.hushEngine();
          }
          return new CommandLine.RunLast().execute(call);
        });
    return execute(commands, arguments);
  }

  /** Runs a command within this process, whose logging it leaves alone, and returns its status. */
  public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    return execute(new Main().commands(out, err), arguments);
  }

  private static int execute(CommandLine commands, String... arguments) {
    int status = commands.execute(arguments);
    commands.getOut().flush();
    commands.getErr().flush();
    return status;
  }

  private CommandLine commands(PrintWriter out, PrintWriter err) {
    return new CommandLine(this)
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Duration.class, Arguments::duration)
        .registerConverter(LinkAddress.class, Arguments::link)
        .setParameterExceptionHandler(Failures::wrongCall)
        .setExecutionExceptionHandler(Failures::failed);
  }

  /** UTF-8 whatever the locale, which in a container or a service is often plain ASCII. */
  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, UTF_8);
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"pcdbridge " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
