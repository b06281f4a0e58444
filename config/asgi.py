"""Pages and sockets, as one ASGI application."""

import gc
import os
import warnings

from channels.routing import ProtocolTypeRouter
from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
pages = get_asgi_application()

# These reach the models, which Django has only now loaded.
from apps.drills.routing import websocket_urlpatterns  # noqa: E402
from config.sockets import guarded  # noqa: E402

# WhiteNoise reads files synchronously, so Django buffers each one and warns. Ours are small.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

application = ProtocolTypeRouter({"http": pages, "websocket": guarded(websocket_urlpatterns)})

# What has been loaded lives for ever, and a turn makes thousands of objects that free themselves.
gc.freeze()
gc.set_threshold(20_000)
