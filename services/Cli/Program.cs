using Calibration.Cli;

return await CommandLine.RunAsync(args);
