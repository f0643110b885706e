package io.ssnmf.spark;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.ssnmf.io.InputException;
import io.ssnmf.io.SavedModel;
import io.ssnmf.kernel.Tuning;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  @Test
  void theStagesUseCoreItsSeamAndSavedModels() {
    var allowed =
        resideInAnyPackage("io.ssnmf", "io.ssnmf.blocks", "io.ssnmf.spark")
            .or(belongToAnyOf(Tuning.class, SavedModel.class, InputException.class));
    noClasses()
        .should()
        .dependOnClassesThat(resideInAPackage("io.ssnmf..").and(not(allowed)))
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.ssnmf.spark"));
  }
}
