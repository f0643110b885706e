"""The stage that finds endmembers."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator
from pyspark.sql import DataFrame

from ssnmf.spark._jvm import StageReader, java_class
from ssnmf.spark._model import SparseUnmixerModel
from ssnmf.spark._params import Constraint, HandleInvalid, UnmixingParams, declare

if TYPE_CHECKING:
    from typing_extensions import Unpack

Method = Literal["auto", "brassens", "robust", "snpa"]


class Keywords(TypedDict, total=False):
    """The params, as the constructor and ``setParams`` take them."""

    featuresCol: str
    abundancesCol: str
    residualCol: str
    unprovenCol: str
    handleInvalid: HandleInvalid
    sparsity: int
    constraint: Constraint
    bandWeights: Sequence[float]
    nodeLimit: int
    method: Method
    rank: int
    tolerance: float
    seed: int
    refine: bool
    timeLimit: float
    intermediateStorageLevel: str


class SparseUnmixer(
    JavaEstimator[SparseUnmixerModel],
    UnmixingParams,
    JavaMLReadable["SparseUnmixer"],
    JavaMLWritable,
):
    """Finds endmembers among the rows of a DataFrame. The rows stay on the executors.

    >>> model = SparseUnmixer(featuresCol="spectrum", sparsity=2, rank=5).fit(pixels)

    Every param is a keyword of the constructor; ``explainParams()`` describes them. A row with NaN
    follows ``handleInvalid``.
    """

    _java_name = "SparseUnmixer"

    method: Param[Method] = declare(
        "method", "auto, brassens, robust or snpa", TypeConverters.toString
    )
    rank: Param[int] = declare(
        "rank", "the number of endmembers; 0 leaves it to the method", TypeConverters.toInt
    )
    tolerance: Param[float] = declare(
        "tolerance", "the relative error to stop at; 0 for none", TypeConverters.toFloat
    )
    seed: Param[int] = declare(
        "seed", "the seed of the draws of robust, auto and refine", TypeConverters.toInt
    )
    refine: Param[bool] = declare(
        "refine",
        "whether the endmembers are then fitted, so that they need not be rows",
        TypeConverters.toBoolean,
    )
    timeLimit: Param[float] = declare(
        "timeLimit",
        "the seconds of search, after the first reading; 0 for no limit",
        TypeConverters.toFloat,
    )
    intermediateStorageLevel: Param[str] = declare(
        "intermediateStorageLevel",
        "the StorageLevel of the packed rows during a fit",
        TypeConverters.toString,
    )

    def __init__(self, **params: "Unpack[Keywords]") -> None:
        super().__init__()
        self._java_obj = java_class(self._java_name)(self.uid)
        self._setDefault(
            method="auto",
            rank=0,
            tolerance=0.0,
            seed=0,
            refine=False,
            timeLimit=0.0,
            intermediateStorageLevel="MEMORY_AND_DISK",
        )
        self.setParams(**params)

    def setParams(self, **params: "Unpack[Keywords]") -> "SparseUnmixer":
        """Sets the given params, and leaves the others."""
        for name in params:
            if not self.hasParam(name):
                raise TypeError(f"SparseUnmixer has no param '{name}'")
        return self._set(**params)

    @classmethod
    def read(cls) -> JavaMLReader["SparseUnmixer"]:
        """Returns the reader of an estimator that Python, Java or Scala saved."""
        return StageReader(cls)

    def _create_model(self, java_model: Any) -> SparseUnmixerModel:
        return SparseUnmixerModel(java_model)

    def _fit(self, dataset: DataFrame) -> SparseUnmixerModel:
        # PySpark's own would copy this stage's params over the sparsity that the fit chose.
        return self._create_model(self._fit_java(dataset))

    def getMethod(self) -> Method:
        return self.getOrDefault(self.method)

    def setMethod(self, value: Method) -> "SparseUnmixer":
        return self._set(method=value)

    def getRank(self) -> int:
        return self.getOrDefault(self.rank)

    def setRank(self, value: int) -> "SparseUnmixer":
        return self._set(rank=value)

    def getTolerance(self) -> float:
        return self.getOrDefault(self.tolerance)

    def setTolerance(self, value: float) -> "SparseUnmixer":
        return self._set(tolerance=value)

    def getSeed(self) -> int:
        return self.getOrDefault(self.seed)

    def setSeed(self, value: int) -> "SparseUnmixer":
        return self._set(seed=value)

    def getRefine(self) -> bool:
        return self.getOrDefault(self.refine)

    def setRefine(self, value: bool) -> "SparseUnmixer":
        return self._set(refine=value)

    def getTimeLimit(self) -> float:
        return self.getOrDefault(self.timeLimit)

    def setTimeLimit(self, value: float) -> "SparseUnmixer":
        return self._set(timeLimit=value)

    def getIntermediateStorageLevel(self) -> str:
        return self.getOrDefault(self.intermediateStorageLevel)

    def setIntermediateStorageLevel(self, value: str) -> "SparseUnmixer":
        return self._set(intermediateStorageLevel=value)
