pipewave_room(models)
