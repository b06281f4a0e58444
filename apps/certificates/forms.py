from django import forms


class SearchForm(forms.Form):
    q = forms.CharField(
        required=False,
        max_length=100,
        widget=forms.SearchInput(
            {"aria-label": "Search the register", "placeholder": "Name, number or code"}
        ),
    )
