using Calibration.Contracts.Client;

namespace Calibration.Portal.Shell;

/// <summary>
/// A page that reads the API whenever its address changes. It shows a <see cref="Controls.Pending"/> until
/// <see cref="Loaded"/>.
/// </summary>
public abstract class PortalPage : PortalComponent
{
    public bool Loaded { get; private set; }

    /// <summary>Why the last reading failed.</summary>
    public ApiError? LoadError { get; private set; }

    /// <summary>Reads again, with the page still showing.</summary>
    public async Task ReloadAsync()
    {
        LoadError = await AttemptAsync(LoadAsync);
        Loaded = LoadError is null;
        StateHasChanged();
    }

    protected abstract Task LoadAsync();

    protected override Task OnParametersSetAsync() => ReloadAsync();
}
