from celery import shared_task

from apps.accounts.mail import deliver

deliver_mail = shared_task(name="accounts.deliver_mail")(deliver)
