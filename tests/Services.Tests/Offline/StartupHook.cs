/// <summary>
/// Lists, as a process ends, the assemblies that it loaded. The runtime calls a class of this name, outside any namespace, in the
/// assembly that DOTNET_STARTUP_HOOKS names.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            Console.Error.WriteLine(
                string.Join(
                    '\n',
                    AppDomain
                        .CurrentDomain.GetAssemblies()
                        .Where(loaded => loaded != typeof(StartupHook).Assembly)
                        .Select(loaded => loaded.GetName().Name)
                )
            );
}
