"""What one pipeline run is asked to do, beyond what its config says."""

from dataclasses import dataclass
from pathlib import Path

from fogpat._base.files import require_place, require_writable
from fogpat._config.loading import build_config, load_config, override
from fogpat._config.settings import Config
from fogpat._inputs.demo import DEMO_SETTINGS
from fogpat._outputs.export import require_exportable
from fogpat._outputs.model_file import require_model_file
from fogpat._warehouse import access


@dataclass(frozen=True, kw_only=True)
class Request:
    config: Path | None
    """None asks for the synthetic class."""
    warehouse: Path
    out: Path | None = None
    report: Path | None = None
    model: Path | None = None
    keep: str | None = None
    max_moves: int | None = None
    k: int | str | None = None
    seed: int | None = None
    time_limit: float | None = None
    cohort: str | None = None

    @property
    def paths(self) -> list[Path]:
        named = self.config, self.warehouse, self.out, self.report, self.model
        return [path for path in named if path]

    def checked_config(self) -> Config:
        """The settings, once it is clear that the results have somewhere to go."""
        config = (
            load_config(self.config) if self.config else build_config(DEMO_SETTINGS, "the demo")
        )
        config = override(
            config, cohort=self.cohort, k=self.k, seed=self.seed, time_limit=self.time_limit
        )
        inputs = [self.config, *config.input_files]
        require_place(self.warehouse, *inputs)  # if it is open elsewhere, we wait for it
        if self.out:
            require_exportable(self.out, self.warehouse, *inputs)
        if self.report:
            require_writable(self.report, self.warehouse, self.out, Path(self.keep or ""), *inputs)
        if self.model:
            require_model_file(self.model, self.warehouse, self.report, *inputs)
        access.require_usable(self.warehouse)
        return config
