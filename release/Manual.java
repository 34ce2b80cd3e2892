import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes the manual and the READMEs as the release archives hold them: without what needs the
 * source code. docs/building.md has the rules. Usage: java Manual.java CHECKOUT OUTPUT
 */
public final class Manual {
  private static final Set<String> FOR_DEVELOPERS =
      Set.of("architecture.md", "building.md", "fuzzing.md", "simulation.md");
  private static final Set<String> SHIPPED = Set.of("conf", "deploy", "docs", "nodesets", "LICENSE");

  /** From here on, the project's README is true of every archive. */
  private static final String SHARED_README = "## What it supports";

  private static final Pattern SOURCE_ONLY =
      Pattern.compile("(?ms)^<!-- source only -->$.*?^<!-- end -->$\\n?");
  private static final Pattern LINK =
      Pattern.compile("\\[([^\\]\\[]+)]\\(([^)#:\\s]+)(#[^)]*)?\\)");

  public static void main(String[] arguments) throws IOException {
    Path checkout = Path.of(arguments[0]);
    Path docs = emptied(Path.of(arguments[1], "docs"));
    for (Path page : pages(checkout.resolve("docs"))) {
      if (!FOR_DEVELOPERS.contains(page.getFileName().toString())) {
        Files.writeString(docs.resolve(page.getFileName()), shipped(read(page), Path.of("docs")));
      }
    }

    String readme = read(checkout.resolve("README.md"));
    if (!readme.contains(SHARED_README)) {
      System.err.println("release/Manual.java: README.md lacks the heading " + SHARED_README);
      System.exit(1);
    }
    String shared = shipped(readme.substring(readme.indexOf(SHARED_README)), Path.of(""));
    Path readmes = emptied(Path.of(arguments[1], "readme"));
    for (Path start : pages(checkout.resolve("release/readme"))) {
      Files.writeString(readmes.resolve(start.getFileName()), read(start) + "\n" + shared);
    }
  }

  private static String shipped(String text, Path directory) {
    return LINK.matcher(SOURCE_ONLY.matcher(text).replaceAll(""))
        .replaceAll(link -> Matcher.quoteReplacement(linkOrWords(link, directory)));
  }

  private static String linkOrWords(MatchResult link, Path directory) {
    Path target = directory.resolve(link.group(2)).normalize();
    boolean isShipped =
        SHIPPED.contains(target.getName(0).toString())
            && !FOR_DEVELOPERS.contains(target.getFileName().toString());
    return isShipped ? link.group() : link.group(1) + " (in the source code)";
  }

  private static String read(Path page) throws IOException {
    return Files.readString(page).replace("\r\n", "\n");
  }

  private static Path emptied(Path directory) throws IOException {
    for (Path page : pages(Files.createDirectories(directory))) {
      Files.delete(page);
    }
    return directory;
  }

  private static List<Path> pages(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> file.toString().endsWith(".md")).toList();
    }
  }
}
