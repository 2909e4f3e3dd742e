"""Run a claims file by its path. The bundled claims are loaded exactly as a user's are."""

import hashlib
import sys
import traceback
from contextlib import redirect_stdout
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType

from checker.discovery import BUNDLED_CLAIMS
from checker.engine.claim import Claim
from checker.errors import InputError


def load_claims(file: Path) -> list[Claim]:
    """The claims that the file itself declares, in its order."""
    file = file.resolve()
    declared = (value for value in vars(load_module(file)).values() if isinstance(value, Claim))
    return list(dict.fromkeys(claim for claim in declared if claim.file.resolve() == file))


def load_module(file: Path) -> ModuleType:
    try:
        with redirect_stdout(sys.stderr):  # Standard output may be carrying JSON.
            return _import(file.resolve())
    except SyntaxError as error:
        line = f", line {error.lineno}" if error.lineno else ""
        raise InputError(f"{error.filename or file}{line}: {error.msg}") from None
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(file)]
        place = f"{file}, line {lines[-1]}" if lines else file
        raise InputError(f"{place}: {type(error).__name__}: {error}") from None


def _import(file: Path) -> ModuleType:
    name = f"{_package(file.parent)}.{file.stem.replace('.', '_')}"
    return sys.modules.get(name) or _execute(name, file)


def _package(folder: Path) -> str:
    """Import the folder as a package, so that relative imports work, under a name that clashes with none."""
    marker = folder / "__init__.py"
    if marker.is_file():
        name = f"{_package(folder.parent)}.{folder.name.replace('.', '_')}"
        if name not in sys.modules:
            _execute(name, marker)
        return name
    name = "_claims_" + hashlib.sha256(bytes(folder)).hexdigest()[:12]
    if name not in sys.modules:
        sys.modules[name] = module_from_spec(ModuleSpec(name, None, is_package=True))
        sys.modules[name].__path__ = [str(folder)]
        if folder != BUNDLED_CLAIMS.parent:
            sys.path.append(str(folder))  # For `import my_solver`. Last, so that it shadows no library.
    return name


def _execute(name: str, file: Path) -> ModuleType:
    loader = SourceFileLoader(name, str(file))
    spec = spec_from_loader(name, loader)
    assert spec is not None
    module = sys.modules[name] = module_from_spec(spec)
    try:
        loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module
