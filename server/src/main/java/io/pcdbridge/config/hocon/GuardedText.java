package io.pcdbridge.config.hocon;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the guard makes of a file and its includes. */
final class GuardedText {
  private static final Pattern PLACE = Pattern.compile(Piece.MARK + "(\\d+);");

  final Piece top = new Piece();
  final KeySet keys = new KeySet(null);
  private final List<ItemList> lists = new ArrayList<>();
  final List<Key.Repeated> repeated = new ArrayList<>();
  private final List<Place> places = new ArrayList<>();

  /** Those around the place that is being read. */
  final Deque<Reopening> reopenings = new ArrayDeque<>();

  int values;

  /** How often a key got another value that can only be resolved by substitution. */
  int overrides;

  /** Where a text, list or block first stood beside another kind. Often a bracket is missing. */
  @Nullable Place mixed;

  ItemList addList(Place place) {
    var list = new ItemList(lists.size(), place);
    lists.add(list);
    return list;
  }

  /** The list that an item of a placeholder stands for. */
  Optional<ItemList> list(Object item) {
    return item instanceof String text && text.startsWith(Piece.MARK) && !text.contains(";")
        ? Optional.of(lists.get(Integer.parseInt(text.substring(1))))
        : Optional.empty();
  }

  /** Goes after a joined text, for which the library would name the line of any of its parts. */
  String placeSuffix(Place place) {
    places.add(place);
    return "\"" + Piece.MARK + (places.size() - 1) + ";\"";
  }

  /** A text without its suffixes, at the place of the last. */
  Value.Text withoutSuffixes(String text, Place otherwise) {
    Place place = otherwise;
    Matcher suffix = PLACE.matcher(text);
    while (suffix.find()) {
      place = places.get(Integer.parseInt(suffix.group(1)));
    }
    return new Value.Text(place, suffix.replaceAll(""));
  }

  static String checkUnmarked(String text, Place place) {
    if (text.contains(Piece.MARK)) {
      throw new HoconException(place, "U+FDD0 is not a character; remove it");
    }
    return text;
  }
}
