import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** Helm and a YAML parser for ../helm.js. Answers each line of JSON with one. Uses no cluster. */
public final class HelmTool {
  private static final Map<String, Class<?>> KINDS =
      Map.of(
          "ConfigMap", ConfigMap.class,
          "Service", Service.class,
          "StatefulSet", StatefulSet.class,
          "PodDisruptionBudget", PodDisruptionBudget.class);

  /** Refuses the fields that Kubernetes does not have, which its model would collect. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .annotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              })
          .build();

  public static void main(String[] arguments) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      Map<String, Object> answer;
      try {
        answer = Map.of("result", run(JSON.readTree(line)));
      } catch (IOException | RuntimeException e) {
        answer = Map.of("error", String.valueOf(e.getMessage()));
      }
      System.out.println(JSON.writeValueAsString(answer));
    }
  }

  private static Object run(JsonNode request) throws IOException {
    Path path = Path.of(request.get("path").asText());
    return switch (request.get("command").asText()) {
      case "parse" -> yaml().load(Files.readString(path));
      case "lint" -> {
        LintResult result = new Helm(path).lint().strict().call();
        yield Map.of("failed", result.isFailed(), "messages", result.getMessages());
      }
      default -> render(new Helm(path).template(), request);
    };
  }

  private static List<Object> render(TemplateCommand template, JsonNode request) {
    template
        .withName(request.get("release").asText())
        .withNamespace(request.get("namespace").asText())
        .withKubeVersion("1.30.0");
    request.get("valuesFiles").forEach(file -> template.withValuesFile(Path.of(file.asText())));
    List<Object> objects = new ArrayList<>();
    for (Object document : yaml().loadAll(template.call())) {
      if (document instanceof Map<?, ?> object) {
        JSON.convertValue(object, KINDS.get(object.get("kind")));
        objects.add(object);
      }
    }
    return objects;
  }

  private static Yaml yaml() {
    LoaderOptions options = new LoaderOptions();
    options.setAllowDuplicateKeys(false);
    return new Yaml(options);
  }
}
