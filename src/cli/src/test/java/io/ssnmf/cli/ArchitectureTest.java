package io.ssnmf.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.ssnmf.Samples;
import io.ssnmf.io.FileFormat;
import io.ssnmf.io.ImageShape;
import io.ssnmf.io.Input;
import io.ssnmf.io.InputException;
import io.ssnmf.io.MatchBy;
import io.ssnmf.io.Orientation;
import io.ssnmf.io.ReadOptions;
import io.ssnmf.io.Resampling;
import io.ssnmf.io.Sensor;
import io.ssnmf.kernel.Vectors;
import java.io.PrintStream;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The directions in docs/architecture.md. It is here as this module sees all the others but one.
 */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.ssnmf");

  /** Exported, though they lie below everything else of their module. */
  private static final DescribedPredicate<JavaClass> VOCABULARY =
      belongToAnyOf(
          Samples.class,
          FileFormat.class,
          ImageShape.class,
          Orientation.class,
          MatchBy.class,
          Resampling.class,
          Sensor.class);

  /** The package io.ssnmf is written as a dot. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          .bindings..,  .bindings..
          .kernel,      .bindings..
          .blocks,      .kernel
          .passes,      .kernel .blocks
          .greedy,      .kernel .blocks .passes
          .robust,      .kernel .blocks .passes
          .,            .kernel .blocks .passes .greedy .robust
          .io..,        . .kernel .blocks .bindings.gdal
          .io.geo,      .io.geo
          .io.source,   .io.geo
          .io.sidecar,  .io.geo .io.source
          .io.table,    .io.source
          .io.npy,      .io.geo .io.source
          .io.hdf5,     .io.source
          .io.mat,      .io.geo .io.source .io.hdf5
          .io.netcdf,   .io.geo .io.source .io.hdf5
          .io.tiff,     .io.geo .io.source .io.sidecar
          .io.envi,     .io.geo .io.source .io.sidecar .io.tiff
          .io.gdal,     .io.geo .io.source .io.sidecar .io.tiff .bindings.gdal
          .io.match,    . .io .io.source
          .io.result,   . .kernel .blocks .io .io.geo .io.source .io.match .io.tiff .io.envi .io.mat .io.npy
          .io.report,   . .kernel .blocks .io .io.geo .io.source .io.match .io.result
          .io.open,     . .blocks .io .io.geo .io.source .io.match .io.table .io.npy .io.hdf5 \
                        .io.mat .io.netcdf .io.tiff .io.envi .io.gdal
          .io.library,  .io .io.source .io.table .io.match .io.result .io.open
          .cli,         . .io
          """)
  void aPackageUsesOnlyThoseBelowIt(String user, String used) {
    String[] allowed =
        Arrays.stream((user + " " + used).split(" +"))
            .map(ArchitectureTest::qualified)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(qualified(user))
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.ssnmf..")
                .and(not(resideInAnyPackage(allowed)))
                .and(not(VOCABULARY)))
        .check(PRODUCT);
  }

  private static String qualified(String name) {
    return name.equals(".") ? "io.ssnmf" : "io.ssnmf" + name;
  }

  @Test
  void internalPackagesUseOnlyTheReadingSideOfTheApi() {
    var reading = belongToAnyOf(Input.class, InputException.class, ReadOptions.class);
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.ssnmf.io.open",
            "io.ssnmf.io.library",
            "io.ssnmf.io.match",
            "io.ssnmf.io.result",
            "io.ssnmf.io.report")
        .should()
        .dependOnClassesThat(resideInAPackage("io.ssnmf.io").and(not(VOCABULARY.or(reading))))
        .check(PRODUCT);
  }

  @Test
  void ioTakesOnlyItsVectorArithmeticFromTheKernel() {
    noClasses()
        .that()
        .resideInAPackage("io.ssnmf.io..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.ssnmf.kernel").and(not(belongToAnyOf(Vectors.class))))
        .check(PRODUCT);
  }

  @Test
  void oneFileUsesTheInternalsOfJhdf() {
    noClasses()
        .that()
        .haveNameNotMatching("io\\.ssnmf\\.io\\.hdf5\\.JhdfInternals(\\$.*)?")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.jhdf..")
                .and(not(resideInAnyPackage("io.jhdf.api..", "io.jhdf.object.datatype"))))
        .check(PRODUCT);
  }

  @Test
  void coreNeedsOnlyTheBaseOfTheJdk() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.ssnmf.io..", "io.ssnmf.cli")
        .should()
        .dependOnClassesThat(
            not(resideInAnyPackage(
                    "java..", "io.ssnmf..", "org.jspecify..", "com.sun.security.auth.module", ""))
                .or(resideInAPackage("io.ssnmf.io..")))
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandPrintsOrExits() {
    noClasses()
        .that()
        // Generated bindings trace their calls if jextract.trace.downcalls is set.
        .resideOutsideOfPackages("io.ssnmf.cli", "io.ssnmf.bindings..generated")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(PrintStream.class, System.Logger.class)
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .callMethod(Throwable.class, "printStackTrace")
        .check(PRODUCT);
  }
}
