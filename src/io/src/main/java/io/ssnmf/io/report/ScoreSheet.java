package io.ssnmf.io.report;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.ssnmf.Score;
import io.ssnmf.io.result.ReferenceMaterials;
import io.ssnmf.io.result.Summary;
import io.ssnmf.io.source.Wording;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** A result's score, for a person or for a script. */
public record ScoreSheet(
    Summary result,
    ReferenceMaterials truth,
    Score score,
    OptionalDouble rmse,
    List<String> notes) {

  public String table() {
    int[] matches = score.matches();
    double[] angles = score.angles();
    var materials = new TextTable("llr");
    materials.add("Material", "Matched with", "Angle (degrees)");
    int matched = 0;
    for (int i = 0; i < matches.length; i++) {
      boolean found = matches[i] >= 0;
      matched += found ? 1 : 0;
      materials.add(
          truth.name(i),
          found ? result.names.get(matches[i]) : "none",
          found ? degrees(angles[i]) : "");
    }
    var totals = new TextTable("ll");
    totals.add("Bands", SummaryText.bands(result));
    totals.add(
        "Matched",
        matched
            + " of "
            + Wording.count(matches.length, "material")
            + ", with "
            + Wording.count(result.rank(), "endmember"));
    totals.add("Mean angle", degrees(score.meanAngle()) + " degrees");
    totals.add("Abundance RMSE", rmse.isPresent() ? Wording.number(rmse.getAsDouble()) : "none");
    return materials + "\n" + totals;
  }

  public String json() {
    int[] matches = score.matches();
    double[] angles = score.angles();
    var materials = new JsonArray();
    for (int i = 0; i < matches.length; i++) {
      var material = new JsonObject();
      material.addProperty("name", truth.name(i));
      material.addProperty("endmember", matches[i] < 0 ? null : (Integer) (matches[i] + 1));
      material.addProperty("angle", matches[i] < 0 ? null : (Double) angles[i]);
      materials.add(material);
    }
    var remarks = new JsonArray();
    notes.forEach(remarks::add);
    var sheet = new JsonObject();
    sheet.addProperty("meanAngle", score.meanAngle());
    sheet.addProperty("abundanceRmse", rmse.isPresent() ? (Double) rmse.getAsDouble() : null);
    sheet.add("materials", materials);
    sheet.add("notes", remarks);
    return sheet + "\n";
  }

  private static String degrees(double angle) {
    return String.format(Locale.ROOT, "%.2f", angle);
  }
}
