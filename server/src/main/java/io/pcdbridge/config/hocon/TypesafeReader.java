package io.pcdbridge.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigResolver;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import io.pcdbridge.config.hocon.ExpansionLimit.Shape;
import io.pcdbridge.config.hocon.Hocon.Surroundings;
import io.pcdbridge.config.hocon.ValuePart.Reference;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Has Typesafe Config parse and resolve a piece, and words its faults. Every key of a piece is in
 * quotes, so the library meets no {@code include}, and opens no file or URL.
 */
final class TypesafeReader {
  private static final String TOP = "top";

  private final GuardedText draft;
  private final SubstitutionTargets outline;
  private final ExpansionLimit growth;
  private final References references;
  private final ConfigResolveOptions resolving;
  private final ConfigObject top;

  TypesafeReader(GuardedText draft, SubstitutionTargets outline, Surroundings surroundings) {
    this.draft = draft;
    this.outline = outline;
    this.growth = new ExpansionLimit(outline, surroundings);
    this.references = new References(draft, outline, growth, surroundings);
    this.resolving = ConfigResolveOptions.noSystem().appendResolver(new Variables(surroundings));
    this.top = read(draft.top, TOP, ConfigFactory.empty().root());
  }

  /** The document without the items of its lists. */
  ConfigObject top() {
    return top;
  }

  ConfigObject items(Piece piece) {
    ConfigObject used = ConfigFactory.empty().root();
    for (Reference reference : piece.references()) {
      String key = outline.target(reference).get(0);
      if (top.containsKey(key) && !used.containsKey(key)) {
        used = used.withValue(key, top.get(key));
      }
    }
    return read(piece, "items", used);
  }

  static boolean isInTop(ConfigOrigin origin) {
    return origin.withLineNumber(-1).description().equals(TOP);
  }

  /** Empty for a value that the library merged from two pieces. */
  Optional<Place> place(@Nullable ConfigOrigin origin, Piece piece) {
    return origin == null || origin.lineNumber() < 0
        ? Optional.empty()
        : Optional.of((isInTop(origin) ? draft.top : piece).place(origin.lineNumber()));
  }

  private ConfigObject read(Piece piece, String name, ConfigObject used) {
    growth.check(piece);
    String text = piece.text(reference -> references.spell(reference, piece));
    try {
      Config parsed =
          ConfigFactory.parseString(
              text,
              ConfigParseOptions.defaults()
                  .setSyntax(ConfigSyntax.CONF)
                  .setOriginDescription(name));
      return (parsed.isResolved() ? parsed : parsed.withFallback(used).resolve(resolving)).root();
    } catch (ConfigException.UnresolvedSubstitution e) {
      throw unresolved(e, piece);
    } catch (ConfigException.WrongType e) {
      throw HoconException.cannotJoin(mixedValue(piece).orElse(place(e, piece)));
    } catch (ConfigException e) {
      throw tooInvolved(place(e, piece));
    } catch (StackOverflowError e) {
      throw tooInvolved(piece.place(1));
    }
  }

  private Place place(ConfigException e, Piece piece) {
    return place(e.origin(), piece)
        .or(() -> piece.references().stream().map(Reference::place).findFirst())
        .orElse(piece.place(1));
  }

  /** The library names where a substituted value comes from, not where it is joined. */
  private Optional<Place> mixedValue(Piece piece) {
    return piece.references().stream()
        .map(Reference::assignment)
        .filter(
            value ->
                value.parts.stream()
                        .map(growth::shape)
                        .filter(shape -> shape != Shape.NONE)
                        .distinct()
                        .count()
                    > 1)
        .map(value -> value.place)
        .findFirst();
  }

  private HoconException unresolved(ConfigException e, Piece piece) {
    String message = String.valueOf(e.getMessage());
    Place place = place(e, piece);
    List<Reference> required = piece.references().stream().filter(one -> !one.optional()).toList();
    List<Reference> named =
        required.stream()
            .filter(
                one -> message.contains(": ${" + ConfigUtil.joinPath(outline.target(one)) + "}"))
            .toList();
    if (e.getCause() == null && !named.isEmpty()) {
      // The library takes keys in no order, and may have met a later use first.
      return fault(named.get(0), false);
    }
    return (named.isEmpty() ? required : named)
        .stream()
            .filter(one -> one.place().equals(place))
            .findFirst()
            .or(() -> named.stream().findFirst())
            .map(one -> fault(one, e.getCause() != null))
            .orElse(tooInvolved(place));
  }

  private HoconException fault(Reference reference, boolean circle) {
    if (!circle) {
      return new HoconException(
          reference.place(),
          "`%1$s` is no other key and no environment variable; set it, or write ${?%1$s}"
              .formatted(reference.name()));
    }
    Key parent = reference.key().parent;
    return parent != null
            && SubstitutionTargets.startsWith(parent.path(), outline.target(reference))
        ? new HoconException(reference.place(), "this substitution contains itself")
        : HoconException.circle(reference);
  }

  private static HoconException tooInvolved(Place place) {
    return new HoconException(
        place,
        "the substitutions from here on refer to each other in a way that cannot be resolved;"
            + " give the shared value a top-level key of its own");
  }

  /** Answers for a path that the document lacks. */
  private record Variables(Surroundings surroundings) implements ConfigResolver {
    @Override
    public @Nullable ConfigValue lookup(String path) {
      List<String> keys = ConfigUtil.splitPath(path);
      String name =
          keys.get(0).startsWith(Piece.MARK) ? keys.get(keys.size() - 1) : String.join(".", keys);
      String value = surroundings.environment(name);
      return value == null ? null : ConfigValueFactory.fromAnyRef(value.replace(Piece.MARK, ""));
    }

    @Override
    public ConfigResolver withFallback(ConfigResolver fallback) {
      return this;
    }
  }
}
